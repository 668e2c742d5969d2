// SPDX-License-Identifier: GPL-2.0-or-later
// Both trees to one destination: the next hops of every node at once, in linear time.
#pragma once

#include <vector>

#include "mrt/island/colour.hpp"
#include "mrt/trees/gadag.hpp"

namespace detour::mrt {

// By arc index, the colours for which the arc is a next hop of its node. Equal to what each node,
// pseudonodes included, computes for itself.
std::vector<ColourSet> destination_trees(const Gadag& gadag, topology::NodeIndex destination);

struct PathPair {
  // From the source, with the first of each node's equal-cost next hops.
  PerColour<std::vector<topology::ArcIndex>> arcs;
  PerColour<std::uint64_t> metric;
  std::vector<topology::NodeIndex> shared_nodes;  // Between the two ends, in order of travel.
  std::vector<topology::ArcIndex> shared_arcs;
};

PathPair trace_paths(const Gadag& gadag, topology::NodeIndex source,
                     topology::NodeIndex destination);

}  // namespace detour::mrt
