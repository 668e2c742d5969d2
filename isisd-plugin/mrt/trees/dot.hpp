// SPDX-License-Identifier: GPL-2.0-or-later
// An island in Graphviz's DOT language.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "mrt/trees/gadag.hpp"

namespace detour::mrt {

// Its text may come from the network and hold any octets.
using NodeLabel = std::function<std::string(topology::NodeId)>;

// Arrows show the GADAG, and a cut-link has a head at both ends.
std::string gadag_as_dot(const Gadag& gadag, std::string_view title, const NodeLabel& label);
// Arrows show every node's red and blue next hops.
std::string trees_as_dot(const Gadag& gadag, topology::NodeIndex destination,
                         std::string_view title, const NodeLabel& label);

}  // namespace detour::mrt
