// SPDX-License-Identifier: GPL-2.0-or-later
// Which nodes a router can reach at all.
#pragma once

#include <vector>

#include "topology/topology.hpp"

namespace detour::topology {

// By node index. No path leads through an overloaded router.
std::vector<bool> reachable_from(const Topology& topology, NodeIndex source);

}  // namespace detour::topology
