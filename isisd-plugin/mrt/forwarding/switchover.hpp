// SPDX-License-Identifier: GPL-2.0-or-later
// When this router moves each route to new trees: after every router that lies ahead of it.
//
// A packet then follows the old tree until it meets a router that has moved, and the new tree from
// there on. It cannot loop, and a colour whose old path was whole loses nothing.
#pragma once

#include <chrono>
#include <cstdint>

#include "mrt/island/colour.hpp"
#include "mrt/trees/gadag.hpp"

namespace detour::mrt {

inline constexpr std::chrono::milliseconds kShortestStep{20};
inline constexpr std::chrono::milliseconds kLongestSwitchover{5000};

// Ordering takes one pass over the topology for each destination. Where routers times link
// directions exceed this, every route moves at once.
inline constexpr std::uint64_t kMaxOrderingWork = 1'000'000;

// Every router of an island gives the same answer.
bool moves_in_order(const Gadag& gadag);

// From the end of the hold. `step` is the time that one router needs to install its routes.
PerColour<std::chrono::milliseconds> switchover_delays(const Gadag& gadag,
                                                       topology::NodeIndex source,
                                                       topology::NodeIndex destination,
                                                       std::chrono::milliseconds step);

// No router's delay is longer.
std::chrono::milliseconds longest_switchover(const Gadag& gadag, std::chrono::milliseconds step);

}  // namespace detour::mrt
