// SPDX-License-Identifier: GPL-2.0-or-later
// Shortest-path distances over a topology.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "topology/topology.hpp"

namespace detour::topology {

using Distance = std::uint64_t;
inline constexpr Distance kUnreachable = std::numeric_limits<Distance>::max();

// What becomes of arcs with kMaxLinkMetric: isisd uses them unless `spf exclude-max-metric` is set.
enum class MaxMetric : std::uint8_t { kUsed, kExcluded };

constexpr bool carries_traffic(const Arc& arc, MaxMetric max_metric) {
  return arc.metric != kMaxLinkMetric || max_metric == MaxMetric::kUsed;
}

// One distance for each node index. An overloaded router may start or end a path, but is never in
// the middle of one.
std::vector<Distance> distances_from(const Topology& topology, NodeIndex source,
                                     MaxMetric max_metric = MaxMetric::kUsed);
std::vector<Distance> distances_to(const Topology& topology, NodeIndex destination,
                                   MaxMetric max_metric = MaxMetric::kUsed);

}  // namespace detour::topology
