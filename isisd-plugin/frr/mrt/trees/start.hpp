// SPDX-License-Identifier: GPL-2.0-or-later
// The trees inside isisd.
//
//   start             computes them for each new island
//   bindings          which of our links each next hop is
//   report            what the show commands have in common
//   show_next_hops, next_hop_format, show_structure
//                     text, JSON and DOT
#pragma once

namespace detour::frr::mrt {

void start_trees();

}  // namespace detour::frr::mrt
