// SPDX-License-Identifier: GPL-2.0-or-later
// An IP prefix, and a router's advertisement of one.
#pragma once

#include <array>
#include <compare>
#include <cstdint>

#include "topology/topology.hpp"

namespace detour::topology {

struct Prefix {
  bool ipv6 = false;
  std::array<std::uint8_t, 16> address{};  // An IPv4 address is the first four octets.
  std::uint8_t length = 0;

  friend auto operator<=>(const Prefix&, const Prefix&) = default;
};

struct AdvertisedPrefix {
  Prefix prefix;
  Metric metric = 0;
  NodeId router;  // An ID, because prefixes may be newer than the topology they are used with.
};

}  // namespace detour::topology
