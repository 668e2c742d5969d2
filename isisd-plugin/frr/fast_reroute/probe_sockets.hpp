// SPDX-License-Identifier: GPL-2.0-or-later
// The sockets that probes of one family leave and return by.
//
// A firewall treats what a router forwards otherwise than what it sends. So a probe is wrapped once
// more and put in on lo, and the kernel forwards it into the tunnel as it would transit traffic.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>

#include "common/clock.hpp"
#include "frr/support/descriptor.hpp"
#include "wire/probe.hpp"

namespace detour::frr::fast_reroute {

class ProbeSockets {
 public:
  struct Packet {
    int device = 0;
    wire::IpAddress own_address;
    wire::IpAddress tunnel_end;
    wire::Bytes octets;
  };

  // Throws std::system_error. It takes in only ICMP messages with the cookie.
  ProbeSockets(const isis_area& area, bool ipv6, std::uint64_t cookie);

  // One that the kernel refuses just gets no answer.
  void send(std::span<Packet> packets);
  // Nothing wakes isisd for these. The kernel notes when each came.
  void read(const std::function<void(const wire::Probe&, Time arrival)>& on_answer) const;

 private:
  // Null where the kernel cannot do that, and the probe is sent straight through the device.
  const Descriptor* entrance_to(int device);
  void send_as_transit(const Descriptor& entrance, std::span<Packet> packets) const;
  void send_straight(std::span<Packet> packets) const;

  vrf_id_t vrf_id_;
  bool ipv6_;
  std::uint64_t cookie_;
  Descriptor sender_;
  Descriptor receiver_;
  bool can_forward_;
  std::map<int, Descriptor> entrances_;  // By the device.
};

}  // namespace detour::frr::fast_reroute
