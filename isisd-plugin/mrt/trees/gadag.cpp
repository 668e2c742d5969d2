// SPDX-License-Identifier: GPL-2.0-or-later
// Builds the GADAG from ears by lowpoint inheritance, then directs the links that are in no ear.
#include "mrt/trees/gadag.hpp"

#include <algorithm>

#include "mrt/trees/lowpoint.hpp"

namespace detour::mrt {

using topology::ArcIndex;
using topology::NodeIndex;
using topology::Topology;

class Gadag::Construction {
 public:
  Construction(Gadag& gadag, const IslandGraph& island)
      : gadag_(gadag),
        topology_(gadag.topology()),
        island_(island),
        interfaces_(topology_, island),
        parents_(find_parents(topology_, interfaces_, island.root)),
        waiting_(topology_.node_count()) {}

  void run() {
    add_ears();
    direct_block_root_links();
    sort_topologically();
    direct_remaining_links();
  }

 private:
  void point_along(ArcIndex arc) {
    gadag_.directions_[arc] |= static_cast<std::uint8_t>(Direction::kIncreasing);
    gadag_.directions_[topology_.arc(arc).reverse] |=
        static_cast<std::uint8_t>(Direction::kDecreasing);
  }

  // Makes `to` wait for this arc in the topological sort.
  void point_forward(const Interface& interface) {
    point_along(interface.arc);
    ++waiting_[interface.to];
  }

  using ParentKind = decltype(&Parents::dfs);

  void add_ears() {
    gadag_.places_[island_.root].block = 0;
    stack_.push_back(island_.root);
    while (!stack_.empty()) {
      const NodeIndex node = stack_.back();
      stack_.pop_back();
      for (const Interface& interface : interfaces_.of(node)) {
        if (!gadag_.contains(interface.to) && parents_[interface.to].dfs.to == node) {
          add_ear(node, interface, &Parents::lowpoint);
        }
      }
      for (const Interface& interface : interfaces_.of(node)) {
        if (!gadag_.contains(interface.to)) {
          add_ear(node, interface, &Parents::dfs);
        }
      }
    }
  }

  // Follows one kind of parent from `start` until it is back in the GADAG.
  void add_ear(NodeIndex start, Interface step, ParentKind parent) {
    const auto ear_offset = static_cast<std::ptrdiff_t>(stack_.size());
    for (; !gadag_.contains(step.to); step = parents_[step.to].*parent) {
      point_forward(step);
      stack_.push_back(step.to);
    }
    Place place = gadag_.places_[step.to];
    if (step.to == start) {
      place = {start, gadag_.block_count_++, 0};
      block_roots_.push_back(start);
      point_along(step.arc);
    } else {
      point_forward(step);
    }
    const auto ear = stack_.begin() + ear_offset;
    std::for_each(ear, stack_.end(), [&](NodeIndex node) { gadag_.places_[node] = place; });
    std::reverse(ear, stack_.end());
  }

  // A block's root is both below and above its block, so the topological order cannot direct its
  // links. They follow their parallel links, or else lead away from it.
  void direct_block_root_links() {
    block_roots_.erase(std::unique(block_roots_.begin(), block_roots_.end()), block_roots_.end());
    for (const NodeIndex root : block_roots_) {
      const topology::IndexRange arcs = topology_.arc_indexes(root);
      for (ArcIndex first = arcs.first; first != arcs.limit;) {
        const NodeIndex neighbor = topology_.arc(first).to;
        const topology::IndexRange bundle = topology_.arcs_between(root, neighbor);
        if (gadag_.local_root(neighbor) == root) {
          direct_bundle(bundle, neighbor);
        }
        first = bundle.limit;
      }
    }
  }

  void direct_bundle(topology::IndexRange bundle, NodeIndex neighbor) {
    bool outgoing = false;
    bool incoming = false;
    for (const ArcIndex arc : bundle) {
      outgoing = outgoing || gadag_.leads(arc, Direction::kIncreasing);
      incoming = incoming || gadag_.leads(arc, Direction::kDecreasing);
    }
    for (const ArcIndex arc : bundle) {
      if (!island_.has_arc[arc] || gadag_.has_arc(arc)) {
        continue;
      }
      if (outgoing || !incoming) {
        point_forward({neighbor, arc});
      }
      if (incoming) {
        point_along(topology_.arc(arc).reverse);
      }
    }
  }

  // Kahn's sort, blind to the arcs that return to a block's root.
  void sort_topologically() {
    std::vector<NodeIndex>& order = gadag_.order_;
    order.reserve(topology_.node_count());
    order.push_back(island_.root);
    for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
      Place& place = gadag_.places_[order[rank]];
      place.rank = rank;
      for (const Interface& interface : interfaces_.of(order[rank])) {
        if (gadag_.leads(interface.arc, Direction::kIncreasing) &&
            interface.to != place.local_root && --waiting_[interface.to] == 0) {
          order.push_back(interface.to);
        }
      }
    }
  }

  void direct_remaining_links() {
    for (const NodeIndex node : topology_.node_indexes()) {
      for (const Interface& interface : interfaces_.of(node)) {
        const Direction by_rank = gadag_.rank(node) < gadag_.rank(interface.to)
                                      ? Direction::kIncreasing
                                      : Direction::kDecreasing;
        std::uint8_t& direction = gadag_.directions_[interface.arc];
        direction = direction != 0 ? direction : static_cast<std::uint8_t>(by_rank);
      }
    }
  }

  Gadag& gadag_;
  const Topology& topology_;
  const IslandGraph& island_;
  OrderedInterfaces interfaces_;
  std::vector<Parents> parents_;
  std::vector<std::uint32_t> waiting_;
  std::vector<NodeIndex> stack_;
  std::vector<NodeIndex> block_roots_;
};

Gadag::Gadag(const Topology& topology, const IslandGraph& island)
    : topology_(&topology), places_(topology.node_count()), directions_(topology.arc_count()) {
  Construction(*this, island).run();
}

}  // namespace detour::mrt
