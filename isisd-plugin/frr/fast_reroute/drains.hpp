// SPDX-License-Identifier: GPL-2.0-or-later
// What a drain needs to know of fast reroute.
#pragma once

#include <cstddef>
#include <optional>

#include "frr/lsdb/planes.hpp"

namespace detour::frr::fast_reroute {

// Some router may still hold an ordinary route on its old next hop.
bool are_routes_moving(const isis_area& area);

// How many more of this router's prefixes would have no way round in the island. Nothing unless
// fast reroute is running for the plane.
std::optional<std::size_t> count_newly_exposed(isis_area& area, const Plane& plane,
                                               const topology::Topology& before,
                                               const topology::Topology& after);

}  // namespace detour::frr::fast_reroute
