// SPDX-License-Identifier: GPL-2.0-or-later
// A router's turn is the number of routers ahead of it on its longest new path.
#include "mrt/forwarding/switchover.hpp"

#include <algorithm>
#include <vector>

#include "mrt/trees/destination_trees.hpp"

namespace detour::mrt {
namespace {

using std::chrono::milliseconds;
using topology::NodeIndex;

// About half of what a small server does. All wait that long, so that none is late for its turn.
constexpr std::uint64_t kOrderingWorkPerMs = 4000;

std::uint64_t ordering_work(const Gadag& gadag) {
  return std::uint64_t{gadag.order().size()} * gadag.topology().arc_count();
}

milliseconds delay_behind(int routers_ahead, const Gadag& gadag, milliseconds step) {
  const milliseconds lead_in(ordering_work(gadag) / kOrderingWorkPerMs);
  return std::min(lead_in + routers_ahead * std::max(step, kShortestStep), kLongestSwitchover);
}

int longest_path(const topology::Topology& topology, const std::vector<ColourSet>& tree,
                 Colour colour, NodeIndex source) {
  constexpr int kUnseen = -1;
  std::vector<int> hops(topology.node_count(), kUnseen);
  std::vector<std::pair<NodeIndex, topology::IndexRange>> path;
  const auto enter = [&](NodeIndex node) {
    hops[node] = 0;
    path.emplace_back(node, topology.arc_indexes(node));
  };
  for (enter(source); !path.empty();) {
    auto& [node, arcs_left] = path.back();
    if (arcs_left.size() == 0) {
      path.pop_back();
    } else if (!includes(tree[arcs_left.first], colour)) {
      ++arcs_left.first;
    } else if (const NodeIndex next = topology.arc(arcs_left.first).to; hops[next] == kUnseen) {
      enter(next);
    } else {
      hops[node] = std::max(hops[node], hops[next] + (topology.is_pseudonode(next) ? 0 : 1));
      ++arcs_left.first;
    }
  }
  return hops[source];
}

}  // namespace

bool moves_in_order(const Gadag& gadag) { return ordering_work(gadag) <= kMaxOrderingWork; }

PerColour<milliseconds> switchover_delays(const Gadag& gadag, NodeIndex source,
                                          NodeIndex destination, milliseconds step) {
  const std::vector<ColourSet> tree = destination_trees(gadag, destination);
  PerColour<milliseconds> delays;
  for (const Colour colour : kColours) {
    const int routers_ahead = longest_path(gadag.topology(), tree, colour, source) - 1;
    delays[colour] = delay_behind(routers_ahead, gadag, step);
  }
  return delays;
}

milliseconds longest_switchover(const Gadag& gadag, milliseconds step) {
  return moves_in_order(gadag) ? delay_behind(static_cast<int>(gadag.order().size()), gadag, step)
                               : step;
}

}  // namespace detour::mrt
