// SPDX-License-Identifier: GPL-2.0-or-later
// The names that fast reroute inside isisd takes from its core, and from MRT.
#pragma once

#include "fast_reroute/repair.hpp"
#include "frr/mrt/island/common.hpp"

namespace detour::frr::fast_reroute {

using namespace detour::fast_reroute;
using namespace frr::mrt;

inline constexpr const char* kNoInstance = "No instance has \"mrt fast-reroute\"\n";

}  // namespace detour::frr::fast_reroute
