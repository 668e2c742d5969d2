// SPDX-License-Identifier: GPL-2.0-or-later
// Dijkstra's algorithm, along the arcs or against them.
#include "topology/spf.hpp"

#include "topology/distance_queue.hpp"

namespace detour::topology {
namespace {

// `travelled` gives the arc that traffic takes when the search follows `arc`, or null.
template <typename Travelled>
std::vector<Distance> search(const Topology& topology, std::span<const Home> starts,
                             MaxMetric max_metric, Travelled travelled) {
  std::vector<Distance> distances(topology.node_count(), kUnreachable);
  DistanceQueue queue;
  const auto leave = [&](NodeIndex node, Distance distance) {
    for (const Arc& arc : topology.arcs(node)) {
      const Arc* step = travelled(arc);
      if (step != nullptr && carries_traffic(*step, max_metric) &&
          distance + step->metric < distances[arc.to]) {
        distances[arc.to] = distance + step->metric;
        queue.push(distances[arc.to], arc.to);
      }
    }
  };
  for (const Home& start : starts) {
    distances[start.node] = std::min<Distance>(distances[start.node], start.metric);
    leave(start.node, start.metric);
  }
  while (!queue.empty()) {
    const auto [distance, node] = queue.pop();
    if (distance == distances[node] && !topology.node(node).overloaded) {
      leave(node, distance);
    }
  }
  return distances;
}

}  // namespace

std::vector<Distance> distances_from(const Topology& topology, NodeIndex source,
                                     MaxMetric max_metric) {
  const Home start{source};
  return search(topology, {&start, 1}, max_metric, [](const Arc& arc) { return &arc; });
}

std::vector<Distance> distances_to(const Topology& topology, NodeIndex destination,
                                   MaxMetric max_metric) {
  const Home home{destination};
  return distances_to(topology, {&home, 1}, max_metric);
}

std::vector<Distance> distances_to(const Topology& topology, std::span<const Home> homes,
                                   MaxMetric max_metric) {
  // The cheapest of parallel arcs is always paired, so the unpaired ones do not matter.
  return search(topology, homes, max_metric, [&](const Arc& arc) {
    return arc.reverse == kNoArc ? nullptr : &topology.arc(arc.reverse);
  });
}

}  // namespace detour::topology
