// SPDX-License-Identifier: GPL-2.0-or-later
// Fast reroute onto the trees.
#pragma once

namespace detour::frr::mrt {

// After start_forwarding(), since a repair looks at the colour routes.
void start_repairs();

}  // namespace detour::frr::mrt
