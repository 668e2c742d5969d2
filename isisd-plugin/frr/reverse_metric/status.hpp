// SPDX-License-Identifier: GPL-2.0-or-later
// What an interface sends, receives and carries, for the show command and for YANG alike.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "frr/reverse_metric/interface.hpp"
#include "frr/reverse_metric/usage.hpp"

namespace detour::frr::reverse_metric {

struct LevelStatus {
  int level = 0;
  Link link;
  Metric advertised_metric = 0;
  std::optional<std::chrono::seconds> time_left;
  DrainState drain = DrainState::kNone;
  // What keeps the link from being drained, and what to do about it.
  std::vector<std::string> advice;
};

// One for each level that the interface runs. Good until isisd runs again.
std::vector<LevelStatus> status_of(const Interface& interface, UsageSurvey& survey);

}  // namespace detour::frr::reverse_metric
