// SPDX-License-Identifier: GPL-2.0-or-later
// Asks the zebra module for a tunnel device at each colour address, and keeps what it says.
#pragma once

#include <optional>

#include "frr/fast_reroute/common.hpp"
#include "frr/frr.hpp"
#include "topology/prefix.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::frr::fast_reroute {

constexpr int tunnel_overhead(bool ipv6) { return ipv6 ? 40 : 20; }

// The link that limits a repaired packet's size, as far as this router knows. May be null.
const interface* narrowest_link(const isis_area& area, bool ipv6);

// Sends what the instances now need, if that has changed. One may be half freed.
void ask_for_tunnels(const isis_area* leaving = nullptr);
void note_tunnels(const wire::ZebraMessage& answer);
void forget_tunnels();

// Nothing until zebra has answered for the address.
std::optional<wire::ZebraMessage::Item> find_tunnel(vrf_id_t vrf_id,
                                                    const wire::IpAddress& address);

// False if zebra has been given the route to a tunnel's end, and has not installed it.
bool has_colour_route(const isis_area& area, const wire::IpAddress& address);

// What zebra has said of the VRF's IS-IS routes, since it has had tunnels there.
void note_route_facts(const wire::ZebraMessage& changes);
int route_facts(vrf_id_t vrf_id, const topology::Prefix& prefix);
// Also for a while after the last has gone, since labels come and go with their sessions.
bool has_labels(vrf_id_t vrf_id, bool ipv6);

// There the kernel cannot tell an unwrapped packet from any other.
inline bool is_in_vrf_device(const isis_area& area) {
  return area.isis->vrf_id != VRF_DEFAULT && vrf_is_backend_netns() == 0;
}

}  // namespace detour::frr::fast_reroute
