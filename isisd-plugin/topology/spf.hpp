// SPDX-License-Identifier: GPL-2.0-or-later
// Shortest-path distances over a topology.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "topology/topology.hpp"

namespace detour::topology {

using Distance = std::uint64_t;
inline constexpr Distance kUnreachable = std::numeric_limits<Distance>::max();

// What becomes of arcs with kMaxLinkMetric: isisd uses them unless `spf exclude-max-metric` is set.
enum class MaxMetric : std::uint8_t { kUsed, kExcluded };

constexpr bool carries_traffic(const Arc& arc, MaxMetric max_metric) {
  return arc.metric < kMaxLinkMetric + static_cast<Metric>(max_metric == MaxMetric::kUsed);
}

// One distance for each node index. An overloaded router may start or end a path, but is never in
// the middle of one.
std::vector<Distance> distances_from(const Topology& topology, NodeIndex source,
                                     MaxMetric max_metric = MaxMetric::kUsed);
std::vector<Distance> distances_to(const Topology& topology, NodeIndex destination,
                                   MaxMetric max_metric = MaxMetric::kUsed);

// A router that advertises a destination, and at what metric.
struct Home {
  NodeIndex node = kNoNode;
  Metric metric = 0;

  friend auto operator<=>(const Home&, const Home&) = default;
};

// To the nearest home, its metric included.
std::vector<Distance> distances_to(const Topology& topology, std::span<const Home> homes,
                                   MaxMetric max_metric = MaxMetric::kUsed);

}  // namespace detour::topology
