// SPDX-License-Identifier: GPL-2.0-or-later
// A breadth-first search.
#include "topology/reach.hpp"

namespace detour::topology {

std::vector<bool> reachable_from(const Topology& topology, NodeIndex source) {
  std::vector<bool> reached(topology.node_count());
  reached[source] = true;
  std::vector<NodeIndex> transit{source};
  for (std::size_t next = 0; next < transit.size(); ++next) {
    for (const Arc& arc : topology.arcs(transit[next])) {
      if (!reached[arc.to] && !topology.node(arc.to).overloaded) {
        transit.push_back(arc.to);
      }
      reached[arc.to] = true;
    }
  }
  return reached;
}

}  // namespace detour::topology
