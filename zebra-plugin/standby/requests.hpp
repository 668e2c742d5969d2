// SPDX-License-Identifier: GPL-2.0-or-later
// The netlink requests that the module makes.
#pragma once

#include <linux/netlink.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "standby/table.hpp"
#include "wire/bytes.hpp"

namespace detour::standby {

// Requests one after another, as the kernel takes them.
using Batch = wire::Bytes;

// `table` is the one that holds zebra's route.
void add_route_request(Batch& batch, std::uint32_t table, const RouteChange& change);

// A tunnel's name is this and a number.
inline constexpr std::string_view kTunnelStem = "detour";

// It unwraps only packets to its own address, and wraps toward the gateway of each route over it.
struct Tunnel {
  std::string name;
  wire::IpAddress address;
  int mtu = 0;
  int vrf_device = 0;
  int interface = 0;  // Known once it exists.
};

Batch create_tunnel(const Tunnel& tunnel);
Batch find_tunnel(const Tunnel& tunnel);
int interface_in(const nlmsghdr& answer);
// Sets it up, with its rules.
Batch start_tunnel(const Tunnel& tunnel);
Batch resize_tunnel(const Tunnel& tunnel);
Batch remove_tunnel(const Tunnel& tunnel);

Batch dump_routes(bool ipv6);
Batch dump_rules(bool ipv6);
Batch dump_devices();
// If an answer to one of those is the module's own, adds the request that removes it.
void add_removal_if_ours(Batch& batch, const nlmsghdr& answer);

}  // namespace detour::standby
