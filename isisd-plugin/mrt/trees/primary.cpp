// SPDX-License-Identifier: GPL-2.0-or-later
// Dijkstra's algorithm, carrying sets of next hops.
#include "mrt/trees/primary.hpp"

#include "topology/distance_queue.hpp"

namespace detour::mrt {

using topology::Arc;
using topology::Distance;
using topology::NodeIndex;

std::vector<Primary> find_primaries(const topology::Topology& topology, const HopTable& table,
                                    topology::MaxMetric max_metric, HopSets& sets) {
  const NodeIndex source = table.source();
  std::vector<Primary> primaries(topology.node_count());
  primaries[source].distance = 0;
  topology::DistanceQueue queue;

  const auto relax = [&](const Arc& arc, Distance so_far, HopSets::Id hops) {
    Primary& primary = primaries[arc.to];
    const Distance distance = so_far + arc.metric;
    if (distance > primary.distance || arc.to == source || !carries_traffic(arc, max_metric)) {
      return;
    }
    if (distance < primary.distance) {
      primary = {distance, hops, false};
      queue.push(distance, arc.to);
      return;
    }
    const std::size_t known = sets.members(primary.hops).size();
    primary.hops = sets.unite(primary.hops, hops);
    // Over a zero metric, as out of a pseudonode, a tie can come after the node's turn.
    if (primary.expanded && sets.members(primary.hops).size() != known) {
      primary.expanded = false;
      queue.push(distance, arc.to);
    }
  };

  HopIndex hop = 0;
  for (const Arc& arc : topology.arcs(source)) {
    relax(arc, 0, topology.is_pseudonode(arc.to) ? HopSets::kEmpty : HopSets::only(hop));
    ++hop;
  }
  for (const HopTable::Lan& lan : table.lans()) {
    const Arc& attachment = topology.arc(table[lan.attachment].arc);
    if (carries_traffic(attachment, max_metric)) {
      hop = lan.first_member;
      for (const Arc& arc : topology.arcs(lan.pseudonode)) {
        relax(arc, attachment.metric, HopSets::only(hop++));
      }
    }
  }
  while (!queue.empty()) {
    const NodeIndex node = queue.pop().node;
    Primary& primary = primaries[node];
    if (primary.expanded || topology.node(node).overloaded) {
      continue;
    }
    primary.expanded = true;
    for (const Arc& arc : topology.arcs(node)) {
      relax(arc, primary.distance, primary.hops);
    }
  }
  return primaries;
}

}  // namespace detour::mrt
