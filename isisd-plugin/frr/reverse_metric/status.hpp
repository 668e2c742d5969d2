// SPDX-License-Identifier: GPL-2.0-or-later
// What an interface sends, receives and carries, for the show command and for YANG alike.
#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "frr/reverse_metric/proof/link.hpp"
#include "frr/reverse_metric/proof/router.hpp"
#include "frr/reverse_metric/steps/stepper.hpp"

namespace detour::frr::reverse_metric {

struct LevelStatus {
  int level = 0;
  Link link;
  Metric advertised_metric = 0;
  DrainState drain = DrainState::kNone;
  // What hellos carry; without steps, what they are about to.
  std::optional<Sending> sent;
  std::optional<std::chrono::seconds> time_left;
  std::optional<Progress> progress;
  Metric final_offset = 0;
};

// Good until isisd runs again.
struct InterfaceStatus {
  std::vector<LevelStatus> levels;  // Those that it runs.
  std::optional<LinkProof> proof;   // If any has `sent`.
};

InterfaceStatus status_of(Interface& interface, Survey& survey);

struct RouterStatus {
  DrainState drain = DrainState::kNone;
  const char* source = nullptr;
  Metric offset = 0;
  Metric final_offset = 0;
  std::optional<std::chrono::seconds> time_left;
  std::optional<Progress> progress;
  std::optional<RouterProof> proof;  // Unless the state is kNone.
};

RouterStatus status_of(isis_area& area, Survey& survey);

}  // namespace detour::frr::reverse_metric
