// SPDX-License-Identifier: GPL-2.0-or-later
// isisd gives a hook no reason for a change, so the cause is read from what it has just done.
#include "frr/fast_reroute/adjacencies.hpp"

#include <algorithm>
#include <span>

#include "frr/mrt/island/area.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::fast_reroute {

std::vector<Gateway> gateways_of(const isis_adjacency& adjacency) {
  const LinkId link{router_id_of(adjacency.sysid), adjacency.circuit->interface->ifindex};
  std::vector<Gateway> gateways;
  for (const in_addr& one : std::span(adjacency.ipv4_addresses, adjacency.ipv4_address_count)) {
    gateways.push_back({link, address_of(one)});
  }
  for (const in6_addr& one : std::span(adjacency.ll_ipv6_addrs, adjacency.ll_ipv6_count)) {
    gateways.push_back({link, address_of(one)});
  }
  return gateways;
}

bool has_backups(const isis_area& area) {
  return wants_fast_reroute(area) || std::any_of(kLevels.begin(), kLevels.end(), [&](int level) {
           return area.lfa_protected_links[level - 1] + area.tilfa_protected_links[level - 1] > 0;
         });
}

FailureCause cause_of_loss(const isis_adjacency& adjacency) {
  if (if_is_operative(adjacency.circuit->interface) == 0) {
    return FailureCause::kCarrier;
  }
  return adjacency.circuit->area->bfd_signalled_down && adjacency.bfd_session != nullptr
             ? FailureCause::kBfd
             : FailureCause::kAdjacency;
}

}  // namespace detour::frr::fast_reroute
