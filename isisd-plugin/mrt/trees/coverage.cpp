// SPDX-License-Identifier: GPL-2.0-or-later
// Counts alternates, and reads cut-vertices and cut-links off the GADAG's blocks.
#include "mrt/trees/coverage.hpp"

#include <algorithm>

namespace detour::mrt {
namespace {

using topology::ArcIndex;
using topology::NodeIndex;

void count(ProtectionCounts& counts, Protection protection) {
  if (protection == Protection::kNone) {
    ++counts.none;
  } else {
    ++(protection == Protection::kNode ? counts.node : counts.link);
  }
}

void count_alternates(const Trees& trees, Coverage& coverage) {
  for (const NodeIndex destination : trees.gadag().order()) {
    const std::span<const Alternate> alternates = trees.next_hops().alternates(destination);
    Protection weakest = Protection::kNode;
    for (const Alternate& alternate : alternates) {
      count(coverage.next_hops, alternate.protects());
      weakest = std::min(weakest, alternate.protects());
    }
    if (!alternates.empty()) {
      count(coverage.destinations, weakest);
    }
  }
}

// Routers are counted, not nodes: a LAN that is cut off with no router behind it is no loss.
void find_cuts(const Gadag& gadag, Coverage& coverage) {
  const topology::Topology& topology = gadag.topology();
  const auto routers_at = [&](NodeIndex node) { return topology.is_pseudonode(node) ? 0U : 1U; };
  struct Behind {
    std::size_t routers = 0;  // The node's own block aside.
    std::size_t largest_part = 0;
  };
  std::vector<Behind> behind(topology.node_count());
  std::vector<std::size_t> block_routers(gadag.block_count());
  for (auto node = gadag.order().rbegin(); *node != gadag.root(); ++node) {
    const std::size_t routers = behind[*node].routers + routers_at(*node);
    Behind& parent = behind[gadag.local_root(*node)];
    parent.routers += routers;
    block_routers[gadag.block(*node)] += routers;
    parent.largest_part = std::max(parent.largest_part, block_routers[gadag.block(*node)]);
  }
  const std::size_t total = behind[gadag.root()].routers + 1;

  for (const NodeIndex node : topology.node_indexes()) {
    if (!gadag.contains(node)) {
      continue;
    }
    const std::size_t others = total - routers_at(node);
    const std::size_t before = others - behind[node].routers;
    if (const std::size_t lost = others - std::max(before, behind[node].largest_part); lost != 0) {
      coverage.cut_vertices.push_back({node, lost});
    }
    std::size_t links = 0;
    for (const ArcIndex arc : topology.arc_indexes(node)) {
      links += topology.arc(arc).to == gadag.local_root(node) && gadag.is_cut_link(arc) ? 1U : 0U;
    }
    if (const std::size_t lost = std::min(before, total - before); links != 0 && lost != 0) {
      coverage.cut_links.push_back({gadag.local_root(node), node, links, lost});
    }
  }
}

}  // namespace

Coverage measure_coverage(const Trees& trees) {
  Coverage coverage;
  count_alternates(trees, coverage);
  find_cuts(trees.gadag(), coverage);
  return coverage;
}

}  // namespace detour::mrt
