// SPDX-License-Identifier: GPL-2.0-or-later
// Forwarding on the trees of profile 221, inside isisd.
//
//   address_config   YANG and CLI of `mrt address`, into address_state
//   address_state    our own colour addresses: in our LSP, and what is wrong with them
//   route_tables     the routes to the other routers' addresses, for each VRF
//   zebra_routes     sends them to zebra
//   route_output     text, JSON and YANG state
#pragma once

namespace detour::frr {

// After signalling, whose YANG model this one augments.
void start_mrt_forwarding();

}  // namespace detour::frr
