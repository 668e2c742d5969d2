// SPDX-License-Identifier: GPL-2.0-or-later
// Turns MRT's values into words.
#include "mrt/island/names.hpp"

#include <arpa/inet.h>

#include <array>

namespace detour::mrt {

const char* name_of(wire::MrtSubTlv sub_tlv) {
  constexpr std::array kNames = {"profile", "ineligible", "convergence", "address", "tunnel"};
  return kNames.at(static_cast<std::size_t>(sub_tlv));
}

std::string to_string(const wire::IpAddress& address) {
  std::array<char, INET6_ADDRSTRLEN> text{};
  inet_ntop(address.ipv6 ? AF_INET6 : AF_INET, address.octets.data(), text.data(), text.size());
  return text.data();
}

std::string router_id_text(std::uint32_t router_id) {
  wire::IpAddress address;
  wire::write_big_endian(std::span(address.octets).first<wire::IpAddress::kIpv4Size>(), router_id);
  return to_string(address);
}

std::string describe_profile(std::uint8_t profile, std::uint16_t topology) {
  return "profile " + std::to_string(profile) + " in topology " + std::to_string(topology);
}

}  // namespace detour::mrt
