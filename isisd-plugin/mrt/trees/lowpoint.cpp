// SPDX-License-Identifier: GPL-2.0-or-later
// A depth-first search on an explicit stack, since its depth can be the size of the island.
#include "mrt/trees/lowpoint.hpp"

#include "topology/short_sort.hpp"

namespace detour::mrt {

using topology::ArcIndex;
using topology::kNoArc;
using topology::NodeIndex;
using topology::Topology;

OrderedInterfaces::OrderedInterfaces(const Topology& topology, const IslandGraph& island) {
  first_.reserve(topology.node_count() + 1);
  first_.push_back(0);
  interfaces_.reserve(topology.arc_count());
  // Arc indexes rise with the neighbour's ID, so they break ties between metrics.
  std::vector<std::uint64_t> keys;
  for (const NodeIndex node : topology.node_indexes()) {
    for (const ArcIndex arc : topology.arc_indexes(node)) {
      if (island.has_arc[arc]) {
        keys.push_back((std::uint64_t{topology.arc(arc).metric} << 32U) | arc);
      }
    }
    topology::short_sort(keys);
    for (const std::uint64_t key : keys) {
      const auto arc = static_cast<ArcIndex>(key);
      interfaces_.push_back({topology.arc(arc).to, arc});
    }
    keys.clear();
    first_.push_back(static_cast<std::uint32_t>(interfaces_.size()));
  }
}

std::vector<Parents> find_parents(const Topology& topology, const OrderedInterfaces& interfaces,
                                  NodeIndex root) {
  struct Visit {
    NodeIndex node;
    std::uint32_t lowpoint;
    std::span<const Interface> remaining;
  };
  constexpr std::uint32_t kUnvisited = 0;

  std::vector<Parents> parents(topology.node_count());
  std::vector<std::uint32_t> dfs_numbers(topology.node_count(), kUnvisited);
  std::uint32_t visited = 0;
  std::vector<Visit> stack;
  stack.reserve(topology.node_count());
  const auto enter = [&](NodeIndex node) {
    dfs_numbers[node] = ++visited;
    stack.push_back({node, visited, interfaces.of(node)});
  };
  // Finishes with the node's next interface, beyond which `reached` is the least DFS number.
  const auto advance = [&](Visit& visit, std::uint32_t reached) {
    if (reached < visit.lowpoint) {
      visit.lowpoint = reached;
      parents[visit.node].lowpoint = visit.remaining.front();
    }
    visit.remaining = visit.remaining.subspan(1);
  };

  enter(root);
  while (!stack.empty()) {
    Visit& visit = stack.back();
    Parents& own = parents[visit.node];
    if (visit.remaining.empty()) {
      const std::uint32_t lowpoint = visit.lowpoint;
      if (own.lowpoint.arc == kNoArc) {
        own.lowpoint = own.dfs;
      }
      stack.pop_back();
      if (!stack.empty()) {
        advance(stack.back(), lowpoint);
      }
    } else if (const Interface next = visit.remaining.front(); dfs_numbers[next.to] == kUnvisited) {
      parents[next.to].dfs = {visit.node, topology.arc(next.arc).reverse};
      enter(next.to);
    } else {
      advance(visit, next.to == own.dfs.to ? visit.lowpoint : dfs_numbers[next.to]);
    }
  }
  return parents;
}

}  // namespace detour::mrt
