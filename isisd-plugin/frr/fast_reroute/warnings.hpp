// SPDX-License-Identifier: GPL-2.0-or-later
// What keeps an instance's fast reroute from working in full.
#pragma once

#include <vector>

#include "frr/fast_reroute/common.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"

namespace detour::frr::fast_reroute {

std::vector<AddressWarning> find_repair_warnings(isis_area& area);

}  // namespace detour::frr::fast_reroute
