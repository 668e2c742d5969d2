// SPDX-License-Identifier: GPL-2.0-or-later
// How many of an instance's prefixes are protected.
#pragma once

#include <cstddef>

#include "frr/fast_reroute/fast_reroute.hpp"

namespace detour::frr::fast_reroute {

struct RepairSummary {
  std::size_t prefixes = 0;      // Those that zebra forwards by.
  std::size_t against_link = 0;  // Those against the node too.
  std::size_t against_node = 0;
  std::size_t labelled = 0;  // No label is protected.
  std::size_t waiting = 0;

  explicit RepairSummary(const FastReroute& state) {
    for (const auto& [prefix, route] : state.routes().all()) {
      waiting += route.waiting_since ? 1 : 0;
      const Cover cover = route.hops ? state.cover(prefix, route) : Cover{RepairKind::kUnused};
      if (cover.carries_traffic()) {
        ++prefixes;
        against_link += cover.protects >= Protects::kLink ? 1 : 0;
        against_node += cover.protects == Protects::kNode ? 1 : 0;
        labelled += state.has_label(prefix) ? 1 : 0;
      }
    }
  }

  // Rounded down, so that 100 means all.
  [[nodiscard]] std::size_t percent() const {
    return prefixes > 0 ? 100 * against_link / prefixes : 100;
  }
};

// As output_limits.hpp counts them.
inline std::size_t count_items(const OrdinaryRoute& route) {
  return !route.hops ? 0
                     : 1 + route.hops->primaries.size() + route.hops->backups.size() +
                           route.repair->neighbors.size() + route.repair->exits.size();
}

// The next hops of a repair that needs no tunnel.
inline std::vector<Gateway> plain_standby(const OrdinaryRoute& route) {
  std::vector<Gateway> gateways = route.repair->neighbors;
  for (std::size_t index = 0;
       route.repair->kind == RepairKind::kLfa && index < route.hops->backups.size(); ++index) {
    gateways.push_back(route.hops->backups[index].gateway);
  }
  return gateways;
}

inline std::vector<Gateway> primaries_of(const OrdinaryRoute& route) {
  std::vector<Gateway> gateways;
  for (const OrdinaryHop& hop : route.hops->primaries) {
    gateways.push_back(hop.gateway);
  }
  return gateways;
}

}  // namespace detour::frr::fast_reroute
