// SPDX-License-Identifier: GPL-2.0-or-later
// The single points of failure of a topology.
#pragma once

#include <set>
#include <utility>

#include "topology/spf.hpp"

namespace detour::topology {

struct Cuts {
  std::set<NodeId> nodes;                     // Routers and LANs.
  std::set<std::pair<NodeId, NodeId>> links;  // The lower ID first.
};

// Those whose loss parts two nodes, over links that carry traffic both ways. No path leads through
// an overloaded router, so those are left out.
Cuts find_cuts(const Topology& topology, MaxMetric max_metric);

}  // namespace detour::topology
