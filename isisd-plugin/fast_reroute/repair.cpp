// SPDX-License-Identifier: GPL-2.0-or-later
// A repair counts only as far as it has been seen to work.
#include "fast_reroute/repair.hpp"

#include <algorithm>
#include <array>

#include "wire/zebra_messages.hpp"

namespace detour::fast_reroute {
namespace {

bool all_share(const OrdinaryHops& hops, auto part) {
  return std::all_of(hops.primaries.begin(), hops.primaries.end(), [&](const OrdinaryHop& hop) {
    return hop.gateway.link.*part == hops.primaries.front().gateway.link.*part;
  });
}

}  // namespace

bool share_interface(const OrdinaryHops& hops) { return all_share(hops, &LinkId::interface); }

bool share_neighbor(const OrdinaryHops& hops) { return all_share(hops, &LinkId::neighbor); }

Protects protection(bool link, bool neighbor) {
  if (link) {
    return neighbor ? Protects::kNode : Protects::kLink;
  }
  return neighbor ? Protects::kNeighbor : Protects::kNothing;
}

Cover by_equal_cost(const OrdinaryHops& hops, RepairKind otherwise) {
  const Protects spread = protection(!share_interface(hops), !share_neighbor(hops));
  return {spread != Protects::kNothing ? RepairKind::kEqualCost : otherwise, spread};
}

Cover cover_of(const OrdinaryHops& hops, const Repair& repair, Evidence evidence) {
  const Cover planned{repair.kind, repair.protects};
  if (planned.carries_traffic() && (evidence.route_facts & wire::kRouteIsUnused) != 0) {
    return {RepairKind::kUnused};
  }
  if (planned.has_standby() && (evidence.route_facts & wire::kRouteHasStandby) == 0) {
    return by_equal_cost(hops, RepairKind::kNotInKernel);
  }
  if (planned.kind == RepairKind::kTunnel && !evidence.is_tunnel_proved) {
    return by_equal_cost(hops, RepairKind::kNotProved);
  }
  return planned;
}

const char* name_of(RepairKind kind) {
  constexpr std::array kNames = {"tunnel",        "neighbor",      "lfa",          "equal-cost",
                                 "no-other-path", "no-tunnel-end", "not-attached", "no-trees",
                                 "inactive",      "own-prefix",    "unused",       "not-in-kernel",
                                 "not-proved"};
  return kNames.at(static_cast<std::size_t>(kind));
}

const char* name_of(Protects protects) {
  constexpr std::array kNames = {"none", "neighbor", "link", "node"};
  return kNames.at(static_cast<std::size_t>(protects));
}

}  // namespace detour::fast_reroute
