// SPDX-License-Identifier: GPL-2.0-or-later
// What the tree computation needs to know of an island.
#pragma once

#include <vector>

#include "topology/topology.hpp"

namespace detour::mrt {

// A connected part of a topology.
struct IslandGraph {
  std::vector<bool> has_node;  // By NodeIndex; pseudonodes too.
  std::vector<bool> has_arc;   // By ArcIndex; both directions of a link, or neither.
  topology::NodeIndex root = topology::kNoNode;

  friend bool operator==(const IslandGraph&, const IslandGraph&) = default;
};

}  // namespace detour::mrt
