// SPDX-License-Identifier: GPL-2.0-or-later
// Look-ups in a topology.
#include "topology/topology.hpp"

#include <algorithm>

namespace detour::topology {

IndexRange Topology::arcs_between(NodeIndex from, NodeIndex to) const {
  const std::span<const Arc> all = arcs(from);
  const auto index_of_first = [&](NodeIndex neighbor) {
    const auto found = std::partition_point(all.begin(), all.end(),
                                            [&](const Arc& arc) { return arc.to < neighbor; });
    return first_arc_[from] + static_cast<ArcIndex>(found - all.begin());
  };
  return {index_of_first(to), index_of_first(to + 1)};
}

NodeIndex Topology::find(NodeId id) const {
  const auto found = std::partition_point(nodes_.begin(), nodes_.end(),
                                          [&](const Node& node) { return node.id < id; });
  return found != nodes_.end() && found->id == id ? static_cast<NodeIndex>(found - nodes_.begin())
                                                  : kNoNode;
}

}  // namespace detour::topology
