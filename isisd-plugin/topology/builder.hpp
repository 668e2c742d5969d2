// SPDX-License-Identifier: GPL-2.0-or-later
// Makes a Topology out of what each node advertises.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "topology/topology.hpp"

namespace detour::topology {

// An entry for a node that lists no link in return, or has no LSP.
struct OneWayEntry {
  NodeId from;
  NodeId to;

  friend auto operator<=>(const OneWayEntry&, const OneWayEntry&) = default;
};

// Takes nodes and entries in any order; nodes in order of ID are the fast case.
class Builder {
 public:
  void reserve(std::size_t nodes, std::size_t entries);

  // Each ID at most once. The reference is good until the next node is added.
  Node& add_node(const Node& node) {
    first_entry_.push_back(static_cast<ArcIndex>(entries_.size()));
    return nodes_.emplace_back(node);
  }
  // An IS reachability entry of the node added last.
  void add_entry(NodeId neighbor, Metric metric) { entries_.push_back({neighbor, metric}); }

  // Leaves out entries that are not returned, that name the node itself, or that join two
  // pseudonodes. The first kind are appended to `one_way`, in order.
  [[nodiscard]] Topology build(std::vector<OneWayEntry>* one_way = nullptr) &&;

 private:
  struct Entry {
    NodeId neighbor;
    Metric metric;
  };

  void sort_nodes();
  void resolve_entries(Topology& topology, std::vector<OneWayEntry>* one_way) const;
  static std::size_t pair_arcs(Topology& topology);
  static void drop_one_way_arcs(Topology& topology, std::vector<OneWayEntry>* one_way);

  std::vector<Node> nodes_;
  std::vector<ArcIndex> first_entry_;
  std::vector<Entry> entries_;
};

// The same nodes and arcs, but these have kCutMetric and carry nothing. Arcs are numbered anew.
Topology with_arcs_cut(const Topology& topology, std::span<const ArcIndex> arcs);

}  // namespace detour::topology
