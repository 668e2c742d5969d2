// SPDX-License-Identifier: GPL-2.0-or-later
// The configuration nodes of frr-isisd-mrt-forwarding.
#pragma once

namespace detour::frr {

class YangModel;

void add_colour_address_nodes(YangModel& model);

}  // namespace detour::frr
