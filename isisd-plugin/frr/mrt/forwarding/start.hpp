// SPDX-License-Identifier: GPL-2.0-or-later
// Forwarding on the trees of profile 221, inside isisd.
//
//   commands, configuration   CLI and YANG of `mrt address`, into own_addresses
//   own_addresses             ours: in our LSP, and what is wrong with them
//   routing                   the routes to the other routers' addresses, for each VRF
//   zebra                     sends them
//   colour_use                whether they need a link that is being drained
//   show, state               text, JSON and YANG state
#pragma once

#include "frr/support/northbound.hpp"

namespace detour::frr::mrt {

// After the island, whose YANG model this one augments, and after the trees.
// Fast reroute has its state in this YANG model too.
void start_forwarding(void (*add_more_state)(YangModel&));

}  // namespace detour::frr::mrt
