// SPDX-License-Identifier: GPL-2.0-or-later
// Between FRR's prefixes and the core's.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "frr/libfrr.hpp"
#include "topology/prefix.hpp"
#include "wire/ip_address.hpp"

namespace detour::frr {

inline topology::Prefix prefix_of(const prefix& from) {
  topology::Prefix made{from.family == AF_INET6, {}, static_cast<std::uint8_t>(from.prefixlen)};
  std::memcpy(made.address.data(), &from.u, made.ipv6 ? IPV6_MAX_BYTELEN : IPV4_MAX_BYTELEN);
  return made;
}

inline prefix frr_prefix(const topology::Prefix& from) {
  prefix made{};
  made.family = from.ipv6 ? AF_INET6 : AF_INET;
  made.prefixlen = from.length;
  std::memcpy(&made.u, from.address.data(), from.address.size());
  return made;
}

inline prefix host_prefix(const wire::IpAddress& address) {
  return frr_prefix(
      {address.ipv6, address.octets, static_cast<std::uint8_t>(address.view().size() * 8)});
}

inline sockaddr_storage socket_address(const wire::IpAddress& host) {
  sockaddr_storage address{};
  address.ss_family = host.ipv6 ? AF_INET6 : AF_INET;
  if (host.ipv6) {
    std::memcpy(&reinterpret_cast<sockaddr_in6&>(address).sin6_addr, host.octets.data(), 16);
  } else {
    std::memcpy(&reinterpret_cast<sockaddr_in&>(address).sin_addr, host.octets.data(), 4);
  }
  return address;
}

inline bool covers(const prefix& wide, const prefix& narrow) {
  return wide.family == narrow.family && prefix_match(&wide, &narrow) != 0;
}

inline bool covers(const topology::Prefix& wide, const wire::IpAddress& address) {
  return covers(frr_prefix(wide), host_prefix(address));
}

// What a command's optional PREFIX selects.
struct PrefixFilter {
  std::optional<prefix> within;

  // Nothing if the text is not a prefix.
  static std::optional<PrefixFilter> parse(const std::optional<std::string>& text) {
    PrefixFilter filter;
    const bool is_valid = !text || str2prefix(text->c_str(), &filter.within.emplace()) != 0;
    return is_valid ? std::optional(filter) : std::nullopt;
  }
  [[nodiscard]] bool passes(const prefix& one) const { return !within || covers(*within, one); }
};

}  // namespace detour::frr

namespace detour::topology {

inline std::string to_string(const Prefix& from) {
  const prefix converted = frr::frr_prefix(from);
  std::array<char, PREFIX_STRLEN> text{};
  return prefix2str(&converted, text.data(), text.size());
}

}  // namespace detour::topology
