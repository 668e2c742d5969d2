// SPDX-License-Identifier: GPL-2.0-or-later
// The raw sockets that probes of one family leave and return by.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "common/clock.hpp"
#include "frr/support/descriptor.hpp"
#include "wire/probe.hpp"

namespace detour::frr::fast_reroute {

class ProbeSockets {
 public:
  struct Packet {
    int device = 0;
    wire::IpAddress next_hop;  // The route is looked up for this, whatever the header says.
    wire::Bytes octets;
  };

  // Throws std::system_error. It takes in only ICMP messages with the cookie.
  ProbeSockets(const isis_area& area, bool ipv6, std::uint64_t cookie);

  // One that the kernel refuses just gets no answer.
  void send(std::span<Packet> packets) const;
  // Nothing wakes isisd for these. The kernel notes when each came.
  void read(const std::function<void(const wire::Probe&, Time arrival)>& on_answer) const;

 private:
  bool ipv6_;
  std::uint64_t cookie_;
  Descriptor sender_;
  Descriptor receiver_;
};

}  // namespace detour::frr::fast_reroute
