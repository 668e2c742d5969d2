// SPDX-License-Identifier: GPL-2.0-or-later
// An address of either IP version.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>

#include "wire/bytes.hpp"

namespace detour::wire {

struct IpAddress {
  static constexpr std::size_t kIpv4Size = 4;
  static constexpr std::size_t kIpv6Size = 16;

  bool ipv6 = false;
  std::array<std::uint8_t, kIpv6Size> octets{};  // An IPv4 address leaves the last twelve zero.

  // `field` has four or sixteen octets.
  static IpAddress from(ByteView field) {
    IpAddress address{field.size() == kIpv6Size};
    std::copy_n(field.begin(), std::min(field.size(), kIpv6Size), address.octets.begin());
    return address;
  }
  [[nodiscard]] ByteView view() const { return {octets.data(), ipv6 ? kIpv6Size : kIpv4Size}; }

  auto operator<=>(const IpAddress&) const = default;
};

}  // namespace detour::wire
