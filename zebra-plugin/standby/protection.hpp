// SPDX-License-Identifier: GPL-2.0-or-later
// What one route needs in the kernel, beside zebra's own, to outlive its next hops.
//
//   protection   from a route's next hops and the state of the links, the routes to add
//   table        those of one routing table, and how long each stays
//   routes       the netlink messages for them
//   devices      those for tunnels and carriers
//   leftovers    those that clear the kernel
//   netlink      sends them
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "wire/ip_address.hpp"

namespace detour::standby {

struct Hop {
  int interface = 0;  // 0 discards the packet.
  std::optional<wire::IpAddress> gateway = {};
  std::vector<std::uint32_t> labels = {};  // The outermost first.
  std::uint8_t protocol = 0;               // zebra's number for the one that found this neighbour.
  // A tunnel drops what it would have to send through itself. Unlike a blackhole, such a route lets
  // packets from the address pass a loose rp_filter.
  bool is_sink = false;

  [[nodiscard]] bool discards() const { return interface == 0 || is_sink; }
  bool operator==(const Hop&) const = default;
  auto operator<=>(const Hop&) const = default;
};

using Hops = std::vector<Hop>;

// Of a recursive route.
struct Gateway {
  std::uint32_t vrf = 0;
  wire::IpAddress address;
  std::uint8_t length = 0;  // Of the prefix that led to it. A shorter one does not stand in for it.

  auto operator<=>(const Gateway&) const = default;
};

// Many routes have the same.
struct Protection {
  Hops primaries = {};
  Hops backups = {};
  // For a packet that has come out of a tunnel, which the primaries could lead back to the failure.
  Hops exits = {};
  bool below_exit = false;  // A shorter prefix has exits, which must not take this one's packets.
  std::vector<Gateway> resolved_from = {};  // Empty unless the route is recursive.
  std::optional<wire::IpAddress> source = {};
  bool is_refused = false;  // The kernel would not take the primaries, and may have older ones.

  [[nodiscard]] bool is_worth_keeping() const {
    return primaries.size() > 1 || !backups.empty() || !exits.empty() || below_exit;
  }

  bool operator==(const Protection&) const = default;
  auto operator<=>(const Protection&) const = default;
};

enum class HopState : std::uint8_t {
  kAlive,
  kDropped,  // It is dead, and the kernel has stopped using it.
  kDead,     // The kernel does not know.
};

using StateOf = std::function<HopState(const Hop&)>;

// A prefix has at most one route in each.
enum class Slot : std::uint8_t {
  kOverride,  // Before zebra's route, while that uses a next hop that is dead.
  kStandby,   // After it.
  kExit,      // In the table for unwrapped packets.
  kDeadEnd,   // After the exit, so that those are never wrapped again.
  kThrow,     // Sends them on to the ordinary table.
};

inline constexpr std::array kSlots = {Slot::kOverride, Slot::kStandby, Slot::kExit, Slot::kDeadEnd,
                                      Slot::kThrow};

struct Outcome {
  std::array<Hops, kSlots.size()> routes;  // Empty where there is none.
  bool has_failed = false;                 // No primary is alive.

  Hops& operator[](Slot slot) { return routes[static_cast<std::size_t>(slot)]; }
  const Hops& operator[](Slot slot) const { return routes[static_cast<std::size_t>(slot)]; }
  bool operator==(const Outcome&) const = default;
};

Outcome decide(const Protection& protection, const StateOf& state_of);

// Adds to a recursive route what protects one of its gateways. `labels` are the route's own.
void inherit(Protection& route, const Protection& resolver,
             const std::vector<std::uint32_t>& labels);

}  // namespace detour::standby
