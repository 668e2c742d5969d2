// SPDX-License-Identifier: GPL-2.0-or-later
// What every part of MRT inside isisd shares: the core's names, and the debug flag.
#pragma once

#include "common/levels.hpp"
#include "frr/support/debug.hpp"
#include "mrt/island/config.hpp"

namespace detour::frr::mrt {

using namespace detour::mrt;

inline DebugFlag debug{"mrt"};

}  // namespace detour::frr::mrt
