// SPDX-License-Identifier: GPL-2.0-or-later
// Section 5.7 of RFC 7811 seen from the destination: distances toward it, block by block.
#include "mrt/trees/destination_trees.hpp"

#include <algorithm>

#include "topology/spf.hpp"

namespace detour::mrt {
namespace {

using topology::ArcIndex;
using topology::Distance;
using topology::kNoNode;
using topology::kUnreachable;
using topology::NodeIndex;

// Each node's distance, in one direction, to a goal in its own block, never through its root.
class Slope {
 public:
  // `goals` has one for each block; kNoNode stands for the block's root.
  Slope(const Gadag& gadag, Direction direction, const std::vector<NodeIndex>& goals)
      : gadag_(gadag),
        direction_(direction),
        goals_(goals),
        distances_(gadag.topology().node_count(), kUnreachable) {
    const auto measure = [&](NodeIndex node) {
      const Gadag::Block block = gadag.block(node);
      distances_[node] = goals[block] == node ? 0 : least(node, block);
    };
    const std::span<const NodeIndex> order = gadag.order().subspan(1);
    if (direction == Direction::kIncreasing) {
      std::for_each(order.rbegin(), order.rend(), measure);
    } else {
      std::for_each(order.begin(), order.end(), measure);
    }
  }

  [[nodiscard]] bool reaches_goal(NodeIndex node) const { return distances_[node] != kUnreachable; }

  void paint(NodeIndex node, Gadag::Block block, Colour colour,
             std::vector<ColourSet>& colours) const {
    const Distance best = least(node, block);
    for (const ArcIndex arc : gadag_.topology().arc_indexes(node)) {
      if (through(node, arc, block) == best) {
        colours[arc] = colours[arc] | only(colour);
      }
    }
  }

 private:
  [[nodiscard]] Distance through(NodeIndex node, ArcIndex index, Gadag::Block block) const {
    const topology::Arc& arc = gadag_.topology().arc(index);
    if (!gadag_.leads(index, direction_)) {
      return kUnreachable;
    }
    if (arc.to == gadag_.local_root(node) && goals_[block] == kNoNode) {
      return arc.metric;
    }
    return gadag_.block(arc.to) == block && reaches_goal(arc.to) ? distances_[arc.to] + arc.metric
                                                                 : kUnreachable;
  }

  [[nodiscard]] Distance least(NodeIndex node, Gadag::Block block) const {
    Distance best = kUnreachable;
    for (const ArcIndex arc : gadag_.topology().arc_indexes(node)) {
      best = std::min(best, through(node, arc, block));
    }
    return best;
  }

  const Gadag& gadag_;
  Direction direction_;
  const std::vector<NodeIndex>& goals_;
  std::vector<Distance> distances_;
};

}  // namespace

std::vector<ColourSet> destination_trees(const Gadag& gadag, NodeIndex destination) {
  // Traffic leaves each block through its root, but for the blocks between the GADAG's root and the
  // destination.
  const std::vector<NodeIndex> block_roots(gadag.block_count(), kNoNode);
  std::vector<NodeIndex> exits = block_roots;
  for (NodeIndex node = destination; node != kNoNode; node = gadag.local_root(node)) {
    exits[gadag.block(node)] = node;
  }
  const Slope up_to_root(gadag, Direction::kIncreasing, block_roots);
  const Slope down_to_root(gadag, Direction::kDecreasing, block_roots);
  const Slope up_to_exit(gadag, Direction::kIncreasing, exits);
  const Slope down_to_exit(gadag, Direction::kDecreasing, exits);

  std::vector<ColourSet> colours(gadag.topology().arc_count(), ColourSet::kNone);
  for (const NodeIndex node : gadag.order().subspan(1)) {
    const Gadag::Block block = gadag.block(node);
    const bool is_exit = exits[block] == node;
    const NodeIndex from = is_exit ? gadag.local_root(node) : node;
    const bool up = up_to_exit.reaches_goal(node);
    const bool down = down_to_exit.reaches_goal(node);
    (up ? up_to_exit : (down ? up_to_root : down_to_root))
        .paint(from, block, Colour::kBlue, colours);
    (down ? down_to_exit : (up ? down_to_root : up_to_root))
        .paint(from, block, Colour::kRed, colours);
  }
  return colours;
}

PathPair trace_paths(const Gadag& gadag, NodeIndex source, NodeIndex destination) {
  const topology::Topology& topology = gadag.topology();
  const std::vector<ColourSet> colours = destination_trees(gadag, destination);
  PathPair paths;
  for (const Colour colour : kColours) {
    for (NodeIndex node = source; node != destination;) {
      ArcIndex arc = topology.arc_indexes(node).first;
      while (!includes(colours[arc], colour)) {
        ++arc;
      }
      paths.arcs[colour].push_back(arc);
      paths.metric[colour] += topology.arc(arc).metric;
      node = topology.arc(arc).to;
    }
  }
  std::vector<ArcIndex> red_arrivals(topology.node_count(), topology::kNoArc);
  for (const ArcIndex arc : paths.arcs.red) {
    red_arrivals[topology.arc(arc).to] = arc;
  }
  for (const ArcIndex arc : paths.arcs.blue) {
    const NodeIndex node = topology.arc(arc).to;
    if (red_arrivals[node] == arc) {
      paths.shared_arcs.push_back(arc);
    }
    if (red_arrivals[node] != topology::kNoArc && node != destination) {
      paths.shared_nodes.push_back(node);
    }
  }
  return paths;
}

}  // namespace detour::mrt
