// SPDX-License-Identifier: GPL-2.0-or-later
// The configuration nodes of frr-isisd-mrt.
#pragma once

#include "mrt/config.hpp"

struct lyd_node;

namespace detour::frr {

class YangModel;

// "level-1", "level-2" or "level-1-2", for 1, 2 or both bits.
const char* mrt_levels_name(int levels);

// From an instance's `mrt` container; the defaults if it is null.
mrt::Config read_mrt_config(const lyd_node* container);

void add_mrt_config_nodes(YangModel& model);

}  // namespace detour::frr
