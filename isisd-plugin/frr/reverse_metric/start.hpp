// SPDX-License-Identifier: GPL-2.0-or-later
// Joins Reverse Metric to isisd.
#pragma once

namespace detour::frr::reverse_metric {

void start();

}  // namespace detour::frr::reverse_metric
