// SPDX-License-Identifier: GPL-2.0-or-later
// Decides the host route to each colour address in one routing table, or why it has none.
//
//   own_addresses   those of this router
//   switchover      when each route moves to new trees
//   colour_paths    the links that each colour takes now
//   colour_routes   from those, what goes to zebra
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "mrt/forwarding/colour_paths.hpp"
#include "mrt/island/advertisements.hpp"
#include "topology/prefix.hpp"

namespace detour::mrt {

// An island of profile 221.
struct ForwardingIsland {
  const ColourPaths* paths = nullptr;
  const Advertisements* advertisements = nullptr;
  topology::NodeId self;
  std::uint16_t topology = 0;
  std::uint16_t ipv6_topology = 0;  // The instance's.
  int level = 0;
};

// Each address family is forwarded in the topology that routes it.
constexpr std::uint16_t topology_for(const wire::IpAddress& address, std::uint16_t ipv6_topology) {
  return address.ipv6 ? ipv6_topology : 0;
}

enum class RouteState : std::uint8_t {
  kInstalled,
  kLocal,
  kOutsideIsland,
  kNoNextHop,
  kClaimedTwice,
  kOrdinaryPrefix,
  kNotInstalled,  // decide_routes() says kInstalled, which only zebra can confirm.
};

// "no-next-hop"
const char* name_of(RouteState state);

struct Gateway {
  LinkId link;
  wire::IpAddress address;

  auto operator<=>(const Gateway&) const = default;
};

struct ColourRoute {
  wire::IpAddress address;
  Colour colour = Colour::kRed;
  topology::NodeId router;
  std::size_t island = 0;  // An index into the islands given.
  RouteState state = RouteState::kOutsideIsland;
  bool waiting = false;                       // As ColourPaths::is_waiting().
  std::vector<Gateway> gateways = {};         // Empty unless given to zebra.
  std::vector<topology::NodeId> rivals = {};  // The routers that it conflicts with.
  // Its packets are dropped when it has no next hop. On a shorter prefix's route they could be
  // repaired, and so wrapped twice.
  bool guarded = false;

  [[nodiscard]] bool discards() const { return guarded && state == RouteState::kNoNextHop; }
  [[nodiscard]] bool is_in_zebra() const { return !gateways.empty() || discards(); }
};

// One for each address, in order. Where several islands hold its router, the lowest level is used,
// then the instance that the router itself ranks first, then the first in `islands`. All routers
// must agree, or a packet could go back and forth between two islands.
std::vector<ColourRoute> decide_routes(std::span<const ForwardingIsland> islands,
                                       std::span<const topology::AdvertisedPrefix> ordinary);

// Why the route is not installed; empty if it is, or if the address is our own.
std::string explain_route(const ColourRoute& route,
                          const std::function<std::string(topology::NodeId)>& name_of);

// Null if `routes`, which is in order, lacks the address.
const ColourRoute* find_route(std::span<const ColourRoute> routes, const wire::IpAddress& address);

// Makes each route that has gateways kNotInstalled, unless `before` has it installed with the same.
void await_zebra(std::span<ColourRoute> routes, std::span<const ColourRoute> before);
void note_report(std::span<ColourRoute> routes, const wire::IpAddress& address, bool installed);

struct RouteChange {
  wire::IpAddress address;
  std::span<const Gateway> gateways;  // A view into the new routes. Empty to withdraw.
  bool is_new = false;
  bool guarded = false;  // Then no gateway means to discard.
};

std::vector<RouteChange> changes_between(std::span<const ColourRoute> before,
                                         std::span<const ColourRoute> after);

}  // namespace detour::mrt
