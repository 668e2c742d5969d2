// SPDX-License-Identifier: GPL-2.0-or-later
// Runs the algorithm with the island's routers as destinations.
#include "mrt/trees/trees.hpp"

#include <utility>

#include "mrt/trees/size_limit.hpp"

namespace detour::mrt {
namespace {

using topology::NodeIndex;
using topology::Topology;

std::shared_ptr<const Topology> within_limits(std::shared_ptr<const Topology> topology) {
  enforce_limit(topology->node_count(), kMaxNodes, "routers and LANs");
  enforce_limit(topology->arc_count() / 2, kMaxLinks, "links");
  return topology;
}

}  // namespace

Trees::Trees(std::shared_ptr<const Topology> topology, IslandGraph island, NodeIndex source,
             topology::MaxMetric max_metric)
    : topology_(within_limits(std::move(topology))),
      island_(std::move(island)),
      max_metric_(max_metric),
      gadag_(*topology_, island_),
      next_hops_(next_hops_from(source)) {}

NextHops Trees::next_hops_from(NodeIndex source) const {
  return {gadag_, source, max_metric_, IslandRouters(gadag_)};
}

std::vector<NextHop> Trees::next_hops(Colour colour, NodeIndex destination) const {
  std::vector<NextHop> next_hops;
  for (const HopIndex hop : next_hops_.hops(destination, colour)) {
    next_hops.push_back(next_hops_.hop_table().describe(hop));
  }
  return next_hops;
}

}  // namespace detour::mrt
