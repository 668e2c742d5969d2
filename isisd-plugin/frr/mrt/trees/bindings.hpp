// SPDX-License-Identifier: GPL-2.0-or-later
// Which of this router's links each next hop of an island's trees is, for routes and output alike.
#pragma once

#include "frr/mrt/island/island.hpp"
#include "mrt/trees/link_bindings.hpp"

namespace detour::frr::mrt {

// Up to date with isisd's adjacencies. The reference is good until the next call.
const LinkBindings& bindings_of(const Island& island);
void forget_bindings(const Island& island);

}  // namespace detour::frr::mrt
