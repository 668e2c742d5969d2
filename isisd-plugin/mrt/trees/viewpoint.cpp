// SPDX-License-Identifier: GPL-2.0-or-later
// The increasing and the decreasing search, and the choice of an alternate colour.
#include "mrt/trees/viewpoint.hpp"

#include <algorithm>

#include "topology/spf.hpp"

namespace detour::mrt {

using topology::ArcIndex;
using topology::Distance;
using topology::kUnreachable;
using topology::NodeIndex;

Viewpoint::Viewpoint(const Gadag& gadag, NodeIndex source, HopIndex first_hop, HopSets& sets)
    : gadag_(&gadag), source_(source), sights_(gadag.topology().node_count()) {
  search(Direction::kIncreasing, first_hop, sets);
  search(Direction::kDecreasing, first_hop, sets);
  complete();
}

// Without its root a block has no cycle, so taking nodes in topological order finds the shortest
// paths that the RFC's SPF does, with no heap.
void Viewpoint::search(Direction direction, HopIndex first_hop, HopSets& sets) {
  const Gadag& gadag = *gadag_;
  const topology::Topology& topology = gadag.topology();
  const bool increasing = direction == Direction::kIncreasing;
  const Colour colour = increasing ? Colour::kBlue : Colour::kRed;
  const NodeIndex local_root = gadag.local_root(source_);
  std::vector<Distance> distances(topology.node_count(), kUnreachable);

  const auto relax = [&](ArcIndex index, Distance so_far, HopSets::Id hops) {
    const topology::Arc& arc = topology.arc(index);
    if (!gadag.leads(index, direction) || so_far + arc.metric > distances[arc.to] ||
        arc.to == source_ || !gadag.in_common_block(source_, arc.to)) {
      return;
    }
    Sight& sight = sights_[arc.to];
    const bool tie = so_far + arc.metric == distances[arc.to];
    sight.hops[colour] = tie ? sets.unite(sight.hops[colour], hops) : hops;
    (increasing ? sight.higher : sight.lower) = true;
    distances[arc.to] = so_far + arc.metric;
  };
  const auto expand = [&](NodeIndex node) {
    if (distances[node] != kUnreachable && node != local_root) {
      for (const ArcIndex arc : topology.arc_indexes(node)) {
        relax(arc, distances[node], sights_[node].hops[colour]);
      }
    }
  };

  for (const ArcIndex arc : topology.arc_indexes(source_)) {
    relax(arc, 0, HopSets::only(first_hop++));
  }
  const std::span<const NodeIndex> order = gadag.order();
  if (increasing) {
    std::for_each(order.begin(), order.end(), expand);
  } else {
    std::for_each(order.rbegin(), order.rend(), expand);
  }
}

// Every path that the searches did not find starts as one of those to the local root.
void Viewpoint::complete() {
  const Gadag& gadag = *gadag_;
  const NodeIndex local_root = gadag.local_root(source_);
  const ColourHops to_root = source_ == gadag.root() ? ColourHops{} : sights_[local_root].hops;
  sights_[source_].higher = true;
  sights_[source_].lower = true;
  for (const NodeIndex node : gadag.order()) {
    Sight& sight = sights_[node];
    if (!gadag.in_common_block(source_, node)) {
      const NodeIndex gate = node == gadag.root() ? local_root : gadag.local_root(node);
      sight.hops = sights_[gate].hops;
      sight.order_proxy = gate == local_root ? gate : sights_[gate].order_proxy;
      continue;
    }
    sight.order_proxy = node;
    if (!sight.lower) {
      sight.hops.red = sight.higher ? to_root.red : to_root.blue;
    }
    if (!sight.higher) {
      sight.hops.blue = sight.lower ? to_root.blue : to_root.red;
    }
  }
}

ColourSet Viewpoint::avoiding(NodeIndex destination, NodeIndex failed) const {
  if (!gadag_->contains(failed)) {
    return ColourSet::kBoth;
  }
  const NodeIndex proxy = sights_[destination].order_proxy;
  if (sights_[failed].order_proxy == proxy) {
    return ColourSet::kNone;
  }
  return sights_[failed].order_proxy == failed ? avoiding_in_block(proxy, failed)
                                               : ColourSet::kBoth;
}

ColourSet Viewpoint::avoiding_in_block(NodeIndex destination, NodeIndex failed) const {
  const Sight& target = sights_[destination];
  const Sight& fault = sights_[failed];
  // On the same side of the source, blue meets the lower ranks first and red the higher.
  if (target.higher == fault.higher && target.lower == fault.lower) {
    return gadag_->rank(failed) < gadag_->rank(destination) ? ColourSet::kRed : ColourSet::kBlue;
  }
  if (!fault.higher && !fault.lower) {
    return ColourSet::kBoth;
  }
  if (!target.higher && !target.lower) {
    // Here blue starts downward and red upward. Red turns before the local root, because only one
    // node of a block leads into its root.
    if (fault.higher && fault.lower && failed != gadag_->local_root(source_)) {
      return ColourSet::kBoth;
    }
    return fault.lower ? ColourSet::kRed : ColourSet::kBlue;
  }
  if (target.higher && target.lower) {
    return fault.higher ? ColourSet::kRed : ColourSet::kBlue;
  }
  return target.higher ? ColourSet::kBlue : ColourSet::kRed;
}

}  // namespace detour::mrt
