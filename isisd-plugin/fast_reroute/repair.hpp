// SPDX-License-Identifier: GPL-2.0-or-later
// An ordinary route's next hops, and what stands in for them. The rest of fast reroute's core:
//
//   avoidance        which colour gets to each router without each next hop
//   repair_table     from that and the prefixes' attachments, each route's repair
//   prover           whether packets come through each tunnel
//   turns            when ordinary routes move to new next hops
//   path_facts       what that needs to know of the shortest paths
//   homes            who advertises each prefix, and whose prefixes must not wait
//   ordinary_routes  from those, what goes to zebra
//   history          the last failures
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
  // Only observation gives these.
  kUnused,
  kNotInKernel,
  kNotProved,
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

  bool operator==(const Repair&) const = default;
};

// What has been seen of a route and its repair.
struct Evidence {
  int route_facts = 0;  // As zebra_messages.hpp has them.
  bool is_tunnel_proved = false;
};

// What a route may be said to have, given that.
struct Cover {
  RepairKind kind = RepairKind::kInactive;
  Protects protects = Protects::kNothing;

  [[nodiscard]] bool has_standby() const { return kind < RepairKind::kEqualCost; }
  // zebra forwards nothing by the route otherwise.
  [[nodiscard]] bool carries_traffic() const {
    return kind != RepairKind::kOwnPrefix && kind != RepairKind::kUnused;
  }
  bool operator==(const Cover&) const = default;
};

Cover cover_of(const OrdinaryHops& hops, const Repair& repair, Evidence evidence);

Protects protection(bool link, bool neighbor);
bool share_interface(const OrdinaryHops& hops);
bool share_neighbor(const OrdinaryHops& hops);
// What its equal-cost next hops give a route. If nothing, the kind is `otherwise`.
Cover by_equal_cost(const OrdinaryHops& hops, RepairKind otherwise);

// "equal-cost", "no-other-path"
const char* name_of(RepairKind kind);
const char* name_of(Protects protects);

}  // namespace detour::fast_reroute
