// SPDX-License-Identifier: GPL-2.0-or-later
// The packet that proves a tunnel: an ICMP echo request, which firewalls commonly admit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "wire/bytes.hpp"
#include "wire/ip_address.hpp"

namespace detour::wire {

// What the echo carries, and so what comes back.
struct Probe {
  static constexpr std::size_t kCookieAt = 8;  // From the start of the ICMP message.

  std::uint64_t cookie = 0;  // Random, so that only who has seen a probe can forge one.
  std::uint64_t sent_at = 0;
  std::uint8_t way_back = 0;
  IpAddress tunnel_end;

  bool operator==(const Probe&) const = default;
};

// With its IP header. A new `identifier` makes it a new flow to a firewall that tracks them.
Bytes encode_probe(const Probe& probe, const IpAddress& source, const IpAddress& destination,
                   std::uint16_t identifier);
// In a further IP header of the same version.
Bytes wrap(ByteView packet, const IpAddress& source, const IpAddress& destination);
// From an ICMP message of either version.
std::optional<Probe> decode_probe(ByteView message);

}  // namespace detour::wire
