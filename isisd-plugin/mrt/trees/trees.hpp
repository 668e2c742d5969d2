// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT Lowpoint algorithm of RFC 7811, for one router of one island.
//
//   lowpoint          interface order and the depth-first search     sections 5.1, 4.3
//   gadag             ears, blocks and the topological order         5.5, 5.6
//   viewpoint         red and blue next hops; which avoids a node    5.7, 5.8
//   next_hops         next hops across LANs, and alternates          5.8, 7
//   proxy_attachment  where a prefix joins the island                5.9.1, 5.9.2
//   proxy_nodes       next hops and alternates for prefixes          5.9.3, 5.9.4
//   destination_trees every node's next hops to one destination      5.7, turned round
//
// hop_table numbers the next hops, and link_bindings ties them to links. primary and alternate
// serve next_hops; coverage and dot describe the result; size_limit bounds its cost.
#pragma once

#include <memory>
#include <vector>

#include "mrt/trees/gadag.hpp"
#include "mrt/trees/next_hops.hpp"

namespace detour::mrt {

// Never changes, and keeps its topology alive, so it can be held while newer LSPs arrive.
class Trees {
 public:
  // `source` is a router of the island. Throws TooLarge.
  Trees(std::shared_ptr<const topology::Topology> topology, IslandGraph island,
        topology::NodeIndex source, topology::MaxMetric max_metric = topology::MaxMetric::kUsed);

  [[nodiscard]] const topology::Topology& topology() const { return *topology_; }
  [[nodiscard]] const IslandGraph& island() const { return island_; }
  [[nodiscard]] topology::NodeIndex source() const { return next_hops_.hop_table().source(); }
  [[nodiscard]] topology::MaxMetric max_metric() const { return max_metric_; }
  [[nodiscard]] const Gadag& gadag() const { return gadag_; }

  // Its destinations are node indexes. Only the island's other routers have next hops.
  [[nodiscard]] const NextHops& next_hops() const { return next_hops_; }
  [[nodiscard]] std::vector<NextHop> next_hops(Colour colour,
                                               topology::NodeIndex destination) const;
  // What another router of the island computes. Throws TooLarge.
  [[nodiscard]] NextHops next_hops_from(topology::NodeIndex source) const;

 private:
  std::shared_ptr<const topology::Topology> topology_;
  IslandGraph island_;
  topology::MaxMetric max_metric_;
  Gadag gadag_;
  NextHops next_hops_;
};

}  // namespace detour::mrt
