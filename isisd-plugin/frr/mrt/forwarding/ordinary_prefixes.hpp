// SPDX-License-Identifier: GPL-2.0-or-later
// The ordinary host prefixes that contest colour addresses.
#pragma once

#include <vector>

#include "frr/frr.hpp"
#include "topology/prefix.hpp"

namespace detour::frr::mrt {

// Of every instance, level and topology, from the routers that are reachable there.
std::vector<topology::AdvertisedPrefix> read_host_prefixes(const isis& vrf);

}  // namespace detour::frr::mrt
