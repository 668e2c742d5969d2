// SPDX-License-Identifier: GPL-2.0-or-later
// An ordinary route's next hops, and what stands in for them.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "mrt/forwarding/colour_routes.hpp"

namespace detour::fast_reroute {

using namespace mrt;

struct OrdinaryHop {
  Gateway gateway;
  std::vector<std::uint32_t> labels = {};

  bool operator==(const OrdinaryHop&) const = default;
  auto operator<=>(const OrdinaryHop&) const = default;
};

// As isisd computed them. Many routes have the same.
struct OrdinaryHops {
  std::vector<OrdinaryHop> primaries;  // In order.
  std::vector<OrdinaryHop> backups = {};
  bool backups_avoid_neighbor = false;  // By TI-LFA's node protection.

  bool operator==(const OrdinaryHops&) const = default;
  auto operator<=>(const OrdinaryHops&) const = default;
};

// In rising order of worth.
enum class Protects : std::uint8_t {
  kNothing,
  kNeighbor,  // The next router, but not the LAN that leads to it.
  kLink,
  kNode,  // Both.
};

enum class RepairKind : std::uint8_t {
  kTunnel,
  kNeighbor,
  kLfa,
  kEqualCost,
  // The rest say why there is none.
  kNoOtherPath,
  kNoTunnelEnd,
  kNotAttached,
  kNoTrees,
  kInactive,
  kOwnPrefix,
};

struct Repair {
  RepairKind kind = RepairKind::kInactive;
  Protects protects = Protects::kNothing;

  // Of a tunnel. The router is also set for kNoTunnelEnd.
  topology::NodeId router = {};
  Colour colour = Colour::kRed;
  wire::IpAddress address = {};

  std::vector<Gateway> neighbors = {};
  // Where this router sends the prefix's packets that others have tunnelled to it.
  std::vector<Gateway> exits = {};

  [[nodiscard]] bool has_standby() const { return kind < RepairKind::kEqualCost; }
  bool operator==(const Repair&) const = default;
};

// "equal-cost", "no-other-path"
const char* name_of(RepairKind kind);
const char* name_of(Protects protects);

}  // namespace detour::fast_reroute
