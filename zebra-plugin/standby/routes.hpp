// SPDX-License-Identifier: GPL-2.0-or-later
// The netlink messages about the module's routes.
#pragma once

#include <cstdint>
#include <optional>

#include "standby/netlink.hpp"
#include "standby/table.hpp"

namespace detour::standby {

inline constexpr std::uint32_t kMainTable = 254;
// A namespace has one table of exits, which serves its main one.
inline constexpr std::uint32_t kExitTable = 22100;

// `table` is the one that holds zebra's route.
void add_route_request(Batch& batch, std::uint32_t table, const RouteChange& change);
// A default route with no gateway, unless the table has it already.
void add_device_route(Batch& batch, std::uint32_t table, bool ipv6, int interface);
// One of zebra's next-hop objects. The kernel then drops its routes, as for a lost carrier.
void add_next_hop_removal(Batch& batch, std::uint32_t id);

struct RoutePlace {
  std::uint32_t table = 0;  // That of zebra's route.
  Prefix prefix;
  Slot slot = Slot::kStandby;
};

// Of a request or a notification, whoever's route it is. Nothing unless the module uses the place.
std::optional<RoutePlace> place_in(const nlmsghdr& route);

}  // namespace detour::standby
