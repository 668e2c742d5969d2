// SPDX-License-Identifier: GPL-2.0-or-later
// Resolves neighbour IDs, applies the two-way check and pairs parallel links, in linear time.
#include "topology/builder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "topology/short_sort.hpp"

namespace detour::topology {
namespace {

// A hash table in front of Topology::find. A slot keeps one node, and the few that lose their slot
// take the binary search, so no choice of system IDs makes a look-up slower than that.
class NodeFinder {
 public:
  explicit NodeFinder(const Topology& topology)
      : topology_(topology),
        bits_(static_cast<unsigned>(std::bit_width(topology.node_count())) + kSparseBits),
        slots_(std::size_t{1} << bits_, kNoNode) {
    for (const NodeIndex node : topology.node_indexes()) {
      slots_[slot(topology.id(node))] = node;
    }
  }

  [[nodiscard]] NodeIndex find(NodeId id) const {
    const NodeIndex guess = slots_[slot(id)];
    return guess == kNoNode || topology_.id(guess) == id ? guess : topology_.find(id);
  }

 private:
  static constexpr unsigned kSparseBits = 2;
  static constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

  [[nodiscard]] std::size_t slot(NodeId id) const {
    return (std::rotr(id.value, 8) * kGoldenRatio) >> (64 - bits_);
  }

  const Topology& topology_;
  unsigned bits_;
  std::vector<NodeIndex> slots_;
};

}  // namespace

void Builder::reserve(std::size_t nodes, std::size_t entries) {
  nodes_.reserve(nodes);
  first_entry_.reserve(nodes + 1);
  entries_.reserve(entries);
}

Topology Builder::build(std::vector<OneWayEntry>* one_way) && {
  first_entry_.push_back(static_cast<ArcIndex>(entries_.size()));
  sort_nodes();
  Topology topology;
  topology.nodes_ = std::move(nodes_);
  resolve_entries(topology, one_way);
  if (pair_arcs(topology) != topology.arcs_.size()) {
    drop_one_way_arcs(topology, one_way);
  }
  if (one_way != nullptr) {
    std::sort(one_way->begin(), one_way->end());
  }
  return topology;
}

void Builder::sort_nodes() {
  if (std::is_sorted(nodes_.begin(), nodes_.end(),
                     [](const Node& a, const Node& b) { return a.id < b.id; })) {
    return;
  }
  std::vector<NodeIndex> order(nodes_.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](NodeIndex a, NodeIndex b) { return nodes_[a].id < nodes_[b].id; });
  Builder sorted;
  for (const NodeIndex node : order) {
    sorted.add_node(nodes_[node]);
    sorted.entries_.insert(sorted.entries_.end(), entries_.begin() + first_entry_[node],
                           entries_.begin() + first_entry_[node + 1]);
  }
  sorted.first_entry_.push_back(first_entry_.back());
  *this = std::move(sorted);
}

void Builder::resolve_entries(Topology& topology, std::vector<OneWayEntry>* one_way) const {
  const NodeFinder finder(topology);
  std::vector<Arc>& arcs = topology.arcs_;
  std::vector<std::uint64_t> keys;
  arcs.reserve(entries_.size());
  topology.first_arc_.reserve(first_entry_.size());
  for (const NodeIndex from : topology.node_indexes()) {
    for (const ArcIndex index : IndexRange{first_entry_[from], first_entry_[from + 1]}) {
      const Entry& entry = entries_[index];
      const NodeIndex to = finder.find(entry.neighbor);
      if (to != kNoNode && to != from &&
          !(entry.neighbor.is_pseudonode() && topology.is_pseudonode(from))) {
        keys.push_back((std::uint64_t{to} << 32U) | entry.metric);
      } else if (to == kNoNode && one_way != nullptr) {
        one_way->push_back({topology.id(from), entry.neighbor});
      }
    }
    short_sort(keys);
    for (const std::uint64_t key : keys) {
      arcs.push_back({static_cast<NodeIndex>(key >> 32U), static_cast<Metric>(key), kNoArc});
    }
    keys.clear();
    topology.first_arc_.push_back(topology.arc_count());
  }
}

// Returns how many arcs it paired. Nodes come up in the order in which their neighbours list them,
// so one cursor for each neighbour finds every way back.
std::size_t Builder::pair_arcs(Topology& topology) {
  std::vector<Arc>& arcs = topology.arcs_;
  std::vector<ArcIndex> cursors = topology.first_arc_;
  std::size_t paired = 0;
  for (const NodeIndex from : topology.node_indexes()) {
    for (const ArcIndex index : IndexRange{cursors[from], topology.first_arc_[from + 1]}) {
      const NodeIndex to = arcs[index].to;
      if (to < from) {
        continue;
      }
      ArcIndex& back = cursors[to];
      const ArcIndex limit = topology.first_arc_[to + 1];
      while (back < limit && arcs[back].to < from) {
        ++back;
      }
      if (back < limit && arcs[back].to == from) {
        arcs[index].reverse = back;
        arcs[back++].reverse = index;
        paired += 2;
      }
    }
  }
  return paired;
}

void Builder::drop_one_way_arcs(Topology& topology, std::vector<OneWayEntry>* one_way) {
  std::vector<Arc>& arcs = topology.arcs_;
  std::vector<ArcIndex> moved_to(arcs.size(), kNoArc);
  ArcIndex kept = 0;
  ArcIndex first = 0;
  for (const NodeIndex from : topology.node_indexes()) {
    NodeIndex last_returned = kNoNode;
    for (const ArcIndex index : IndexRange{first, topology.first_arc_[from + 1]}) {
      if (arcs[index].reverse != kNoArc) {
        last_returned = arcs[index].to;
      }
      if (arcs[index].to == last_returned) {
        moved_to[index] = kept;
        arcs[kept++] = arcs[index];
      } else if (one_way != nullptr) {
        one_way->push_back({topology.id(from), topology.id(arcs[index].to)});
      }
    }
    first = std::exchange(topology.first_arc_[from + 1], kept);
  }
  arcs.resize(kept);
  for (Arc& arc : arcs) {
    if (arc.reverse != kNoArc) {
      arc.reverse = moved_to[arc.reverse];
    }
  }
}

Topology with_arcs_cut(const Topology& topology, std::span<const ArcIndex> arcs) {
  std::vector<bool> cut(topology.arc_count());
  for (const ArcIndex index : arcs) {
    cut[index] = true;
  }
  Builder builder;
  builder.reserve(topology.node_count(), topology.arc_count());
  for (const NodeIndex node : topology.node_indexes()) {
    builder.add_node(topology.node(node));
    for (const ArcIndex index : topology.arc_indexes(node)) {
      const Arc& arc = topology.arc(index);
      builder.add_entry(topology.id(arc.to), cut[index] ? kCutMetric : arc.metric);
    }
  }
  return std::move(builder).build();
}

}  // namespace detour::topology
