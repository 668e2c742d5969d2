// SPDX-License-Identifier: GPL-2.0-or-later
// A dead router's LSPs stay for many minutes, also at a level that has no island to show it dead.
#include "frr/mrt/forwarding/ordinary_prefixes.hpp"

#include <set>

#include "common/levels.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"
#include "topology/reach.hpp"

namespace detour::frr::mrt {
namespace {

void add_host_prefixes(isis_area& area, int level, std::uint16_t mt_id,
                       std::vector<topology::AdvertisedPrefix>& found) {
  const topology::Topology topology = read_topology(area, level, mt_id);
  const topology::NodeIndex self = topology.find(own_id(area));
  if (self == topology::kNoNode) {
    return;
  }
  const std::vector<bool> reachable = topology::reachable_from(topology, self);
  for (const topology::AdvertisedPrefix& one : read_prefixes(area, level, mt_id)) {
    if (one.prefix.length == (one.prefix.ipv6 ? IPV6_MAX_BITLEN : IPV4_MAX_BITLEN) &&
        reachable[topology.find(one.router)]) {
      found.push_back(one);
    }
  }
}

}  // namespace

std::vector<topology::AdvertisedPrefix> read_host_prefixes(const isis& vrf) {
  std::vector<topology::AdvertisedPrefix> found;
  for (isis_area& area : elements<isis_area>(vrf.area_list)) {
    const std::set<std::uint16_t> topologies{ISIS_MT_STANDARD, isis_area_ipv6_topology(&area)};
    for (const int level : kLevels) {
      for (const std::uint16_t mt_id : topologies) {
        if ((area.is_type & level) != 0) {
          add_host_prefixes(area, level, mt_id, found);
        }
      }
    }
  }
  return found;
}

}  // namespace detour::frr::mrt
