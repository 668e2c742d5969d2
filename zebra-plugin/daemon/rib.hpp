// SPDX-License-Identifier: GPL-2.0-or-later
// Reads zebra's routes into plain values.
#pragma once

#include <functional>
#include <optional>

#include "daemon/zebra.hpp"
#include "standby/table.hpp"

namespace detour::standby {

Prefix prefix_of(const route_node& node);
std::optional<wire::IpAddress> gateway_of(const nexthop& hop);

// The longest match for a gateway that zebra has a route for, or the module a standby.
struct Resolver {
  Reach reach = Reach::kGone;
  std::uint8_t length = 0;
  const Protection* protection = nullptr;
  int protocol = 0;
};

Resolver find_resolver(route_table& rib, const Table& table, const wire::IpAddress& address);

using IsUp = std::function<bool(int interface)>;
using Resolve = std::function<Resolver(const Gateway&)>;

// Nothing while a recursive route still leads where its gateway no longer does.
std::optional<Protection> read_protection(route_node& node, const detour_route& route,
                                          const Table& table, const IsUp& is_up,
                                          const Resolve& resolve);

}  // namespace detour::standby
