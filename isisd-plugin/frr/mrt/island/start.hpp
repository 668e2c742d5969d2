// SPDX-License-Identifier: GPL-2.0-or-later
// MRT's signalling inside isisd: who is in each island, and when that changes.
//
//   commands, configuration     CLI and YANG, into an Area
//   area > level > island       per instance, per level, and per topology and profile
//   database                    what a level's LSPs say
//   origination                 our own LSP
//   survey, show, show_advertisement, state
//                               text, JSON and YANG state
//
// The trees and forwarding plug in through the hooks in island.hpp.
#pragma once

namespace detour::frr::mrt {

void start_island();

}  // namespace detour::frr::mrt
