// SPDX-License-Identifier: GPL-2.0-or-later
// The routers, LANs and links of one level and one topology, as flat arrays.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "topology/node_id.hpp"

namespace detour::topology {

using NodeIndex = std::uint32_t;
using ArcIndex = std::uint32_t;
using Metric = std::uint32_t;

inline constexpr NodeIndex kNoNode = std::numeric_limits<NodeIndex>::max();
inline constexpr ArcIndex kNoArc = std::numeric_limits<ArcIndex>::max();
inline constexpr Metric kMaxLinkMetric = 0xffffff;
// In no LSP: see with_arcs_cut().
inline constexpr Metric kCutMetric = std::numeric_limits<Metric>::max();

struct Node {
  NodeId id;
  bool overloaded = false;

  friend bool operator==(const Node&, const Node&) = default;
};

// One IS reachability entry: one direction of a link.
struct Arc {
  NodeIndex to = kNoNode;
  Metric metric = 0;
  // The other direction. Parallel links are paired in order of metric, and where one end lists more
  // of them than the other, its dearest have kNoArc.
  ArcIndex reverse = kNoArc;

  friend bool operator==(const Arc&, const Arc&) = default;
};

// Consecutive indexes, for a range-based loop.
struct IndexRange {
  struct Iterator {
    std::uint32_t index;
    std::uint32_t operator*() const { return index; }
    void operator++() { ++index; }
    friend bool operator==(Iterator, Iterator) = default;
  };

  std::uint32_t first = 0;
  std::uint32_t limit = 0;

  [[nodiscard]] Iterator begin() const { return {first}; }
  [[nodiscard]] Iterator end() const { return {limit}; }
  [[nodiscard]] std::uint32_t size() const { return limit - first; }
};

// Nodes are in order of ID, and a node's arcs in order of neighbour, then metric. An arc is present
// only if its neighbour lists the node too. Equal databases therefore give equal topologies.
class Topology {
 public:
  [[nodiscard]] NodeIndex node_count() const { return static_cast<NodeIndex>(nodes_.size()); }
  [[nodiscard]] ArcIndex arc_count() const { return static_cast<ArcIndex>(arcs_.size()); }

  [[nodiscard]] const Node& node(NodeIndex index) const { return nodes_[index]; }
  [[nodiscard]] NodeId id(NodeIndex index) const { return nodes_[index].id; }
  [[nodiscard]] bool is_pseudonode(NodeIndex index) const { return id(index).is_pseudonode(); }
  [[nodiscard]] const Arc& arc(ArcIndex index) const { return arcs_[index]; }

  [[nodiscard]] IndexRange node_indexes() const { return {0, node_count()}; }
  [[nodiscard]] IndexRange arc_indexes(NodeIndex from) const {
    return {first_arc_[from], first_arc_[from + 1]};
  }
  [[nodiscard]] std::span<const Arc> arcs(NodeIndex from) const {
    return std::span(arcs_).subspan(first_arc_[from], arc_indexes(from).size());
  }
  // The parallel arcs from one node to another, cheapest first.
  [[nodiscard]] IndexRange arcs_between(NodeIndex from, NodeIndex to) const;
  // kNoNode if there is none.
  [[nodiscard]] NodeIndex find(NodeId id) const;

  friend bool operator==(const Topology&, const Topology&) = default;

 private:
  friend class Builder;

  std::vector<Node> nodes_;
  std::vector<ArcIndex> first_arc_{0};
  std::vector<Arc> arcs_;
};

}  // namespace detour::topology
