// SPDX-License-Identifier: GPL-2.0-or-later
// Floyd-Warshall, flooding, and following next hops.
#include "core/mrt/trees/judge.hpp"

#include <algorithm>

namespace detour::mrt::test {

Judge::Judge(const Network& network)
    : topology_(network.topology()),
      island_(network.island(*topology_)),
      distances_(topology_->node_count(), std::vector(topology_->node_count(), kFar)) {
  const topology::IndexRange nodes = topology_->node_indexes();
  for (const NodeIndex node : nodes) {
    if (island_.has_node[node] && !topology_->is_pseudonode(node)) {
      answers_.try_emplace(node, topology_, island_, node);
    }
    distances_[node][node] = 0;
    for (const topology::Arc& arc : topology_->arcs(node)) {
      distances_[node][arc.to] = std::min<std::uint64_t>(distances_[node][arc.to], arc.metric);
    }
  }
  for (const NodeIndex via : nodes) {
    for (const NodeIndex a : topology_->node(via).overloaded ? topology::IndexRange{} : nodes) {
      for (const NodeIndex b : nodes) {
        distances_[a][b] = std::min(distances_[a][b], distances_[a][via] + distances_[via][b]);
      }
    }
  }
}

bool Judge::island_connects(NodeIndex a, NodeIndex b, const Failure& failure) const {
  std::vector<bool> reached(topology_->node_count());
  reached[a] = true;
  for (std::vector<NodeIndex> pending{a}; !pending.empty();) {
    const NodeIndex node = pending.back();
    pending.pop_back();
    for (const ArcIndex index : topology_->arc_indexes(node)) {
      const topology::Arc& arc = topology_->arc(index);
      const bool failed = arc.to == failure.node || index == failure.arc ||
                          arc.reverse == failure.arc ||
                          NodePair(std::minmax(node, arc.to)) == failure.all_links_between;
      if (island_.has_arc[index] && !failed && !reached[arc.to]) {
        reached[arc.to] = true;
        pending.push_back(arc.to);
      }
    }
  }
  return reached[b];
}

Walk Judge::walk(NodeIndex start, const HopsOf& hops_of) const {
  Walk walk;
  std::set<NodeIndex> front{start};
  for (NodeIndex step = 0; !front.empty() && step <= topology_->node_count(); ++step) {
    std::set<NodeIndex> next;
    for (const NodeIndex router : front) {
      const std::vector<HopTable::Hop> hops = hops_of(router);
      if (hops.empty()) {
        walk.ends.insert(router);
      }
      for (const HopTable::Hop& hop : hops) {
        const NodeIndex far_end = topology_->arc(hop.arc).to;
        walk.nodes.insert({far_end, hop.neighbor});
        walk.arcs.insert(hop.arc);
        walk.links.insert(std::minmax(router, far_end));
        if (far_end != hop.neighbor) {
          walk.links.insert(std::minmax(far_end, hop.neighbor));
        }
        next.insert(hop.neighbor);
      }
    }
    front = next;
  }
  walk.loops = !front.empty();
  return walk;
}

Walk Judge::walk(NodeIndex start, NodeIndex destination, Colour colour) const {
  return walk(start, [&](NodeIndex router) {
    const NextHops& answers = answers_.at(router).next_hops();
    return hops_in(answers, answers.hops(destination, colour));
  });
}

std::map<std::pair<ArcIndex, NodeIndex>, std::uint64_t> Judge::ways_out(NodeIndex router) const {
  std::map<std::pair<ArcIndex, NodeIndex>, std::uint64_t> ways;
  for (const ArcIndex index : topology_->arc_indexes(router)) {
    const topology::Arc& arc = topology_->arc(index);
    if (!topology_->is_pseudonode(arc.to)) {
      ways[{index, arc.to}] = arc.metric;
      continue;
    }
    for (const topology::Arc& member : topology_->arcs(arc.to)) {
      ways.try_emplace({index, member.to}, arc.metric + member.metric);
    }
  }
  return ways;
}

std::vector<HopTable::Hop> hops_in(const NextHops& answers, std::span<const HopIndex> hops) {
  std::vector<HopTable::Hop> found;
  for (const HopIndex hop : hops) {
    found.push_back(answers.hop_table()[hop]);
  }
  return found;
}

}  // namespace detour::mrt::test
