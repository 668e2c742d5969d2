// SPDX-License-Identifier: GPL-2.0-or-later
// The routers and next hops that could be in a loop, and the cycles among them for one destination.
// loop_finder.hpp explains thresholds.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reverse_metric/loops.hpp"
#include "topology/spf.hpp"

namespace detour::reverse_metric {

class Suspects {
 public:
  // The threshold of a router whose path the change leaves alone.
  static constexpr Metric kUnmoved = topology::kCutMetric;

  Suspects() = default;
  // By node: the distance to the rising entries' tail, and a bound on the threshold.
  Suspects(const topology::Topology& topology, topology::MaxMetric max_metric,
           std::span<const topology::Distance> to_tail, std::span<const Metric> largest);

  [[nodiscard]] std::span<const topology::NodeIndex> nodes() const { return nodes_; }

  // `thresholds` is in the order of nodes().
  void add_loops(std::span<const Metric> thresholds, Loops& loops);

 private:
  // From router to router, since a LAN holds no opinion of its own.
  struct Hop {
    std::uint32_t to;
    // What it adds to the way to the tail. An old next hop adds nothing, and a new one adds the
    // difference between the two thresholds.
    Metric detour;
  };

  [[nodiscard]] Metric close_cycle(std::uint32_t first, std::uint32_t last,
                                   std::span<const Metric> thresholds, Metric bound);

  std::vector<topology::NodeIndex> nodes_;
  std::vector<std::vector<Hop>> hops_;
  std::vector<std::uint64_t> visited_in_;
  std::uint64_t search_ = 0;
  std::vector<std::pair<Metric, std::uint32_t>> heap_;
};

}  // namespace detour::reverse_metric
