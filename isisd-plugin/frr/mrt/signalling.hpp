// SPDX-License-Identifier: GPL-2.0-or-later
// MRT signalling inside isisd.
//
//   config_model, config_commands   YANG and CLI, into area_state
//   origination                     our own LSP
//   area_state > level_state > island_state
//                                   per instance, per level, and per topology and profile
//   database, survey                reading LSPs, to compute and to show
//   show, advertisement_output, state_model
//                                   text, JSON and YANG state
#pragma once

#include "frr/debug.hpp"

namespace detour::frr {

inline DebugFlag mrt_debug{"mrt"};

void start_mrt_signalling();

}  // namespace detour::frr
