// SPDX-License-Identifier: GPL-2.0-or-later
// The names that JSON and YANG use.
#include "fast_reroute/repair.hpp"

#include <array>

namespace detour::fast_reroute {

const char* name_of(RepairKind kind) {
  constexpr std::array kNames = {"tunnel",        "neighbor",      "lfa",          "equal-cost",
                                 "no-other-path", "no-tunnel-end", "not-attached", "no-trees",
                                 "inactive",      "own-prefix"};
  return kNames.at(static_cast<std::size_t>(kind));
}

const char* name_of(Protects protects) {
  constexpr std::array kNames = {"none", "neighbor", "link", "node"};
  return kNames.at(static_cast<std::size_t>(protects));
}

}  // namespace detour::fast_reroute
