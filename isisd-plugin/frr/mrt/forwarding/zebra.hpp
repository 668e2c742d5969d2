// SPDX-License-Identifier: GPL-2.0-or-later
// Sends colour routes to zebra, apart from isisd's own, and hears what becomes of them.
//
// zebra keys a route by prefix, protocol and instance. Colour routes are IS-IS routes of another
// instance, so that they and the ordinary ones never replace or delete each other.
#pragma once

#include <functional>
#include <span>

#include "frr/frr.hpp"
#include "frr/mrt/island/common.hpp"
#include "frr/support/prefixes.hpp"
#include "mrt/forwarding/colour_routes.hpp"

namespace detour::frr::mrt {

zapi_nexthop next_hop_of(const Gateway& gateway, vrf_id_t vrf_id);
// With the first `count` of its route's backups.
void protect_with_backups(zapi_nexthop& hop, std::size_t count);

bool zebra_is_connected();

struct ZebraListener {
  std::function<void()> ready;  // It has no colour route, and takes them from now on.
  std::function<void()> gone;
  std::function<void(vrf_id_t, const wire::IpAddress&, bool installed)> reported;
};

ZebraListener& zebra_listener();

// Does nothing until zebra is ready, or while it does not know the VRF.
void send_to_zebra(vrf_id_t vrf_id, std::span<const RouteChange> changes);

}  // namespace detour::frr::mrt
