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

namespace detour::frr::mrt {

// After the island, whose YANG model this one augments, and after the trees.
void start_forwarding();

}  // namespace detour::frr::mrt
