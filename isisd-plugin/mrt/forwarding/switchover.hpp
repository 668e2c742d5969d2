// SPDX-License-Identifier: GPL-2.0-or-later
// When this router moves each route to new trees: after every router that lies ahead of it.
//
// A packet then follows the old tree until it meets a router that has moved, and the new tree from
// there on. It cannot loop, and a colour whose old path was whole loses nothing.
#pragma once

#include <chrono>

#include "mrt/island/colour.hpp"
#include "mrt/trees/trees.hpp"

namespace detour::mrt {

inline constexpr std::chrono::milliseconds kShortestStep{20};
inline constexpr std::chrono::milliseconds kLongestSwitchover{5000};
inline constexpr std::chrono::milliseconds kLongestPatientSwitchover{60000};
// Other routers' holds end later than ours by the time that an LSP takes to reach them.
inline constexpr std::chrono::milliseconds kFloodingTime{250};

// The same at every router of an island.
struct Pace {
  std::chrono::milliseconds step{0};  // What one router needs to install its routes.
  bool patient = false;               // See notice.hpp.
};

bool moves_in_order(const Trees& trees, Pace pace);

// From the end of the hold.
PerColour<std::chrono::milliseconds> switchover_delays(const Trees& trees,
                                                       topology::NodeIndex destination, Pace pace);

// No router's delay is longer.
std::chrono::milliseconds longest_switchover(const Trees& trees, Pace pace);

}  // namespace detour::mrt
