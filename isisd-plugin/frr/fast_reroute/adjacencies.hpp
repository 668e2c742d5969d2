// SPDX-License-Identifier: GPL-2.0-or-later
// Reads what fast reroute needs of isisd's adjacencies.
#pragma once

#include <vector>

#include "fast_reroute/history.hpp"
#include "frr/fast_reroute/common.hpp"
#include "frr/frr.hpp"

namespace detour::frr::fast_reroute {

// From an in_addr or an in6_addr.
template <typename Address>
wire::IpAddress address_of(const Address& address) {
  return wire::IpAddress::from({reinterpret_cast<const std::uint8_t*>(&address), sizeof address});
}

// Every address that isisd may use the neighbour by.
std::vector<Gateway> gateways_of(const isis_adjacency& adjacency);

// Whether the instance has fast reroute, or FRR's own LFA or TI-LFA.
bool has_backups(const isis_area& area);
// Only in a hook that runs before isisd's own, for an adjacency that is no longer up.
FailureCause cause_of_loss(const isis_adjacency& adjacency);

}  // namespace detour::frr::fast_reroute
