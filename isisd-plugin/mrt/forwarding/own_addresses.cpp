// SPDX-License-Identifier: GPL-2.0-or-later
// Refuses what another router would ignore on receipt.
#include "mrt/forwarding/own_addresses.hpp"

#include <arpa/inet.h>

#include "mrt/island/advertisements.hpp"
#include "mrt/island/names.hpp"

namespace detour::mrt {

std::optional<wire::IpAddress> parse_address(const std::string& text) {
  wire::IpAddress address{.ipv6 = text.find(':') != std::string::npos};
  if (inet_pton(address.ipv6 ? AF_INET6 : AF_INET, text.c_str(), address.octets.data()) != 1) {
    return std::nullopt;
  }
  return address;
}

std::optional<std::string> find_refusal(std::span<const OwnAddress> addresses) {
  for (const auto& [colour, address] : addresses) {
    if (!is_routable_unicast(address)) {
      return to_string(address) + " cannot be the " + to_string(colour) +
             " address: it is unspecified, loopback, link-local, multicast or broadcast";
    }
    for (const OwnAddress& rival : addresses) {
      if (rival.address == address && rival.colour != colour) {
        return to_string(address) + " cannot be both the red and the blue address";
      }
    }
  }
  return std::nullopt;
}

}  // namespace detour::mrt
