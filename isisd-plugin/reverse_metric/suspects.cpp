// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps the hops that a cycle can lead to, and searches them for the cycle that ends lowest.
#include "reverse_metric/suspects.hpp"

#include <algorithm>
#include <functional>

namespace detour::reverse_metric {
namespace {

using topology::Arc;
using topology::Distance;
using topology::NodeIndex;

template <typename Visitor>
void for_each_next_router(const topology::Topology& topology, topology::MaxMetric max_metric,
                          NodeIndex router, Visitor visit) {
  for (const Arc& arc : topology.arcs(router)) {
    if (!carries_traffic(arc, max_metric)) {
      continue;
    }
    if (!topology.is_pseudonode(arc.to)) {
      visit(arc.to, Distance{arc.metric});
      continue;
    }
    for (const Arc& across : topology.arcs(arc.to)) {
      if (across.to != router && carries_traffic(across, max_metric)) {
        visit(across.to, Distance{arc.metric} + across.metric);
      }
    }
  }
}

}  // namespace

Suspects::Suspects(const topology::Topology& topology, topology::MaxMetric max_metric,
                   std::span<const Distance> to_tail, std::span<const Metric> largest) {
  const auto may_move = [&](NodeIndex node) {
    return largest[node] != kUnmoved && !topology.is_pseudonode(node) &&
           !topology.node(node).overloaded;
  };
  std::vector<std::vector<Hop>> hops(topology.node_count());
  std::vector<std::uint32_t> entering(topology.node_count());
  for (const NodeIndex from : topology.node_indexes()) {
    if (may_move(from)) {
      for_each_next_router(topology, max_metric, from, [&](NodeIndex to, Distance metric) {
        if (may_move(to) && metric + to_tail[to] - to_tail[from] <= largest[from]) {
          hops[from].push_back({to, static_cast<Metric>(metric + to_tail[to] - to_tail[from])});
          ++entering[to];
        }
      });
    }
  }

  // A router that no hop enters is in no cycle, so its own hops go too.
  std::vector<NodeIndex> cleared;
  for (const NodeIndex node : topology.node_indexes()) {
    if (entering[node] == 0) {
      cleared.push_back(node);
    }
  }
  for (std::size_t next = 0; next < cleared.size(); ++next) {
    for (const Hop& hop : hops[cleared[next]]) {
      if (--entering[hop.to] == 0) {
        cleared.push_back(hop.to);
      }
    }
  }

  std::vector<std::uint32_t> place(topology.node_count());
  for (const NodeIndex node : topology.node_indexes()) {
    if (entering[node] != 0) {
      place[node] = static_cast<std::uint32_t>(nodes_.size());
      nodes_.push_back(node);
    }
  }
  for (const NodeIndex node : nodes_) {
    for (Hop& hop : hops_.emplace_back(std::move(hops[node]))) {
      hop.to = place[hop.to];
    }
  }
  visited_in_.resize(nodes_.size());
}

// Every cycle steps down to its least threshold by a new next hop.
void Suspects::add_loops(std::span<const Metric> thresholds, Loops& loops) {
  for (std::uint32_t from = 0; from < nodes_.size(); ++from) {
    if (thresholds[from] == kUnmoved) {
      continue;
    }
    for (const Hop& hop : hops_[from]) {
      const Metric low = thresholds[hop.to];
      if (low < thresholds[from] && thresholds[from] - low == hop.detour) {
        loops.add(low, close_cycle(hop.to, from, thresholds, loops.first_unsafe_above(low)));
      }
    }
  }
}

// The least that the greatest threshold can be on a way from `first` to `last` that never falls
// below the threshold of `first`; or `bound`, if that is no more.
Metric Suspects::close_cycle(std::uint32_t first, std::uint32_t last,
                             std::span<const Metric> thresholds, Metric bound) {
  ++search_;
  heap_.assign(1, {thresholds[last], first});
  while (!heap_.empty() && heap_.front().first < bound) {
    std::pop_heap(heap_.begin(), heap_.end(), std::greater());
    const auto [greatest, node] = heap_.back();
    heap_.pop_back();
    for (const Hop& hop : hops_[node]) {
      const Metric next = thresholds[hop.to];
      const bool taken = hop.detour == 0 || Distance{next} + hop.detour == thresholds[node];
      if (!taken || next == kUnmoved || next < thresholds[first] ||
          visited_in_[hop.to] == search_) {
        continue;
      }
      if (hop.to == last) {
        return greatest;
      }
      visited_in_[hop.to] = search_;
      heap_.emplace_back(std::max(greatest, next), hop.to);
      std::push_heap(heap_.begin(), heap_.end(), std::greater());
    }
  }
  return bound;
}

}  // namespace detour::reverse_metric
