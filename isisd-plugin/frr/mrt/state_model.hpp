// SPDX-License-Identifier: GPL-2.0-or-later
// The operational state nodes of frr-isisd-mrt.
#pragma once

namespace detour::frr {

class YangModel;

void add_mrt_state_nodes(YangModel& model);

}  // namespace detour::frr
