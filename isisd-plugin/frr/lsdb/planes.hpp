// SPDX-License-Identifier: GPL-2.0-or-later
// The graphs that an instance runs SPF on: one for each level, topology and address family.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "topology/prefix.hpp"

struct isis_adjacency;
struct isis_area;

namespace detour::frr {

struct Plane {
  int level = 0;
  std::uint16_t mt_id = 0;
  int family = 0;  // AF_UNSPEC in a topology that is for neither kind of unicast.

  friend auto operator<=>(const Plane&, const Plane&) = default;
};

std::vector<Plane> planes_of(isis_area& area);

// Whether IPv4 and IPv6 are both routed in topology 0.
bool families_share_topology(isis_area& area);

// Whether both ends run the plane's topology and family on the link.
bool carries(const isis_adjacency& adjacency, const Plane& plane);

// "IPv6 at level 2"
std::string describe(const Plane& plane);

topology::Topology read_topology(isis_area& area, const Plane& plane);
// Those of the plane's family.
std::vector<topology::AdvertisedPrefix> read_prefixes(isis_area& area, const Plane& plane);

}  // namespace detour::frr
