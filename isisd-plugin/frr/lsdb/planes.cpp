// SPDX-License-Identifier: GPL-2.0-or-later
// Follows isisd's rules for which trees it computes, and over which adjacencies.
#include "frr/lsdb/planes.hpp"

#include <algorithm>
#include <span>

#include "common/levels.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr {
namespace {

// Narrow metrics have no TLV for IPv6.
bool routes_ipv6(const isis_area& area) { return area.ipv6_circuits > 0 && area.newmetric != 0; }

}  // namespace

std::vector<Plane> planes_of(isis_area& area) {
  const std::uint16_t ipv6_topology = isis_area_ipv6_topology(&area);
  std::vector<Plane> planes;
  for (const int level : kLevels) {
    if ((area.is_type & level) == 0) {
      continue;
    }
    if (area.ip_circuits > 0) {
      planes.push_back({level, ISIS_MT_IPV4_UNICAST, AF_INET});
    }
    if (routes_ipv6(area)) {
      planes.push_back({level, ipv6_topology, AF_INET6});
    }
    for (const auto& other : elements<isis_area_mt_setting>(area.mt_settings)) {
      if (other.enabled && other.mtid != ISIS_MT_IPV4_UNICAST && other.mtid != ipv6_topology) {
        planes.push_back({level, other.mtid, AF_UNSPEC});
      }
    }
  }
  return planes;
}

bool families_share_topology(isis_area& area) {
  return area.ip_circuits > 0 && routes_ipv6(area) &&
         isis_area_ipv6_topology(&area) == ISIS_MT_IPV4_UNICAST;
}

bool carries(const isis_adjacency& adjacency, const Plane& plane) {
  const std::span topologies(adjacency.mt_set, adjacency.mt_count);
  const isis_circuit& circuit = *adjacency.circuit;
  return std::find(topologies.begin(), topologies.end(), plane.mt_id) != topologies.end() &&
         (plane.family != AF_INET ||
          (circuit.ip_router != 0 && adjacency.ipv4_address_count > 0)) &&
         (plane.family != AF_INET6 || (circuit.ipv6_router != 0 && adjacency.ll_ipv6_count > 0));
}

std::string describe(const Plane& plane) {
  const std::string level = " at level " + std::to_string(plane.level);
  if (plane.family == AF_UNSPEC) {
    return std::string("topology ") + isis_mtid2str(plane.mt_id) + level;
  }
  return (plane.family == AF_INET ? "IPv4" : "IPv6") + level;
}

topology::Topology read_topology(isis_area& area, const Plane& plane) {
  return read_topology(area, plane.level, plane.mt_id, {}, plane.family);
}

std::vector<topology::AdvertisedPrefix> read_prefixes(isis_area& area, const Plane& plane) {
  auto prefixes = read_prefixes(area, plane.level, plane.mt_id);
  std::erase_if(prefixes, [&](const topology::AdvertisedPrefix& one) {
    return plane.family == (one.prefix.ipv6 ? AF_INET : AF_INET6);
  });
  return prefixes;
}

}  // namespace detour::frr
