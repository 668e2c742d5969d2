// SPDX-License-Identifier: GPL-2.0-or-later
// A router's turn is the number of routers ahead of it on its longest new path.
#include "mrt/forwarding/switchover.hpp"

#include <algorithm>
#include <vector>

#include "mrt/island/notice.hpp"
#include "mrt/trees/destination_trees.hpp"

namespace detour::mrt {
namespace {

using std::chrono::milliseconds;
using topology::NodeIndex;

// About half of what a small server does. All wait that long, so that none is late for its turn.
constexpr std::uint64_t kOrderingWorkPerMs = 4000;

// Steps are as generous as the island's size allows: a step must cover how far apart routers hear
// of a change, and nothing is lost by a slow switch-over.
milliseconds shortest_step(const Trees& trees, Pace pace) {
  constexpr milliseconds kGenerousStep{100};
  constexpr milliseconds kAllSteps{20000};
  const auto nodes = static_cast<milliseconds::rep>(trees.gadag().order().size());
  return pace.patient ? std::clamp(kAllSteps / nodes, kShortestStep, kGenerousStep) : kShortestStep;
}

milliseconds delay_behind(int routers_ahead, const Trees& trees, Pace pace) {
  const milliseconds lead_in(ordering_work({trees.topology(), trees.island()}) /
                             kOrderingWorkPerMs);
  return std::min(lead_in + routers_ahead * std::max(pace.step, shortest_step(trees, pace)),
                  pace.patient ? kLongestPatientSwitchover : kLongestSwitchover);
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

bool moves_in_order(const Trees& trees, Pace pace) {
  return moves_in_order(IslandView{trees.topology(), trees.island()}, pace.patient);
}

PerColour<milliseconds> switchover_delays(const Trees& trees, NodeIndex destination, Pace pace) {
  const std::vector<ColourSet> tree = destination_trees(trees.gadag(), destination);
  PerColour<milliseconds> delays;
  for (const Colour colour : kColours) {
    const int routers_ahead = longest_path(trees.topology(), tree, colour, trees.source()) - 1;
    delays[colour] = delay_behind(routers_ahead, trees, pace);
  }
  return delays;
}

milliseconds longest_switchover(const Trees& trees, Pace pace) {
  return moves_in_order(trees, pace)
             ? delay_behind(static_cast<int>(trees.gadag().order().size()), trees, pace)
             : pace.step;
}

}  // namespace detour::mrt
