// SPDX-License-Identifier: GPL-2.0-or-later
// Gathers from isisd what the core needs to judge whether an interface still carries traffic.
#pragma once

#include <cstdint>
#include <map>
#include <tuple>

#include "frr/reverse_metric/circuit.hpp"
#include "reverse_metric/drain.hpp"

namespace detour::frr::reverse_metric {

// For one command: it reads each topology once, and never again.
class UsageSurvey {
 public:
  // Over all topologies.
  Usage usage_of(isis_circuit& circuit, int level);

 private:
  const PathsThrough& paths(isis_area& area, int level, std::uint16_t mt_id);

  std::map<std::tuple<const isis_area*, int, std::uint16_t>, PathsThrough> paths_;
};

}  // namespace detour::frr::reverse_metric
