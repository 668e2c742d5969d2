// SPDX-License-Identifier: GPL-2.0-or-later
// Everything that routers compute a path to, each as the routers that advertise it.
#pragma once

#include <span>
#include <vector>

#include "topology/prefix.hpp"
#include "topology/spf.hpp"

namespace detour::topology {

// In order of node.
using Homes = std::vector<Home>;

// Each router, each prefix with several homes, and the default route to the `attached` routers.
// Those that are routed alike appear once, so a prefix with one home counts as its router.
std::vector<Homes> find_destinations(const Topology& topology,
                                     std::span<const AdvertisedPrefix> prefixes,
                                     std::span<const NodeId> attached);

}  // namespace detour::topology
