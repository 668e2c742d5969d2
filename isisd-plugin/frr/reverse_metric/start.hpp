// SPDX-License-Identifier: GPL-2.0-or-later
// Reverse Metric inside isisd.
//
//   commands, configuration       CLI and YANG, into an Area and its Interfaces
//   drain_commands, windows       timed drains
//   area                          an instance's settings, and its router drain
//   interface                     joins one link's parts:
//     receiver, sender, automatic, entries, far_end, reporter
//   steps/                        takes what is in effect to what is wanted
//   publisher                     then rebuilds the LSPs, and lets the hellos follow
//   proof/                        whether a drain is safe
//   status, show, show_plan, state  text, JSON and YANG state
#pragma once

namespace detour::frr::reverse_metric {

void start();

}  // namespace detour::frr::reverse_metric
