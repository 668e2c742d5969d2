// SPDX-License-Identifier: GPL-2.0-or-later
// The netlink messages about devices: the module's tunnels with their rules, and any link's
// carrier.
#pragma once

#include <string>
#include <string_view>

#include "standby/netlink.hpp"
#include "wire/ip_address.hpp"

namespace detour::standby {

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
// Gives it its MTU and settings, and sets it up.
Batch start_tunnel(const Tunnel& tunnel);
// The kernel refuses those that it has already, and tells nobody.
void add_tunnel_rules(Batch& batch, const Tunnel& tunnel);
Batch remove_tunnel(const Tunnel& tunnel);
void add_link_removal(Batch& batch, int interface);

struct Device {
  int interface = 0;
  int mtu = 0;
  int below = 0;  // The device that a VLAN or the like takes its carrier from.
  bool has_carrier = false;
  bool is_running = false;  // This follows the carrier once the kernel has acted on it.
  bool is_dormant = false;
  bool is_prompt = false;  // It acts at once. For other devices, it may take a second.
  bool takes_any_source = false;
};

void add_device_query(Batch& batch, int interface);
Device device_in(const nlmsghdr& answer);
// The kernel then treats a device that has no carrier as it would once it had acted on that.
void add_dormancy(Batch& batch, int interface, bool is_dormant);

}  // namespace detour::standby
