// SPDX-License-Identifier: GPL-2.0-or-later
// The northbound side of frr-isisd-mrt.yang.
#pragma once

#include "frr/mrt/island/common.hpp"
#include "frr/support/northbound.hpp"

namespace detour::frr::mrt {

void add_island_configuration(YangModel& model);
void add_island_state(YangModel& model);

// "level-1", "level-2" or "level-1-2", for 1, 2 or both bits.
const char* levels_name(int levels);

// From an instance's `mrt` container; the defaults if it is null.
Config read_config(const lyd_node* container);

}  // namespace detour::frr::mrt
