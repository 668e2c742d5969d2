// SPDX-License-Identifier: GPL-2.0-or-later
// Fast reroute onto the trees.
#pragma once

#include "frr/support/northbound.hpp"

namespace detour::frr::fast_reroute {

// After start_forwarding(), since a repair looks at the colour routes.
void start();
void add_state(YangModel& model);

}  // namespace detour::frr::fast_reroute
