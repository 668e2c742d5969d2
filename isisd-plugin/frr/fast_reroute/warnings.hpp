// SPDX-License-Identifier: GPL-2.0-or-later
// What keeps an instance's fast reroute from working in full.
#pragma once

#include <vector>

#include "frr/fast_reroute/probes.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"

namespace detour::frr::fast_reroute {

struct Observations {
  const OrdinaryRoutes& routes;
  const Probes& probes;
  bool is_quiet;  // While routes or trees are moving, some tunnels are bound to fail.
};

std::vector<AddressWarning> find_repair_warnings(isis_area& area, const Observations& seen);

}  // namespace detour::frr::fast_reroute
