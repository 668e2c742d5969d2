// SPDX-License-Identifier: GPL-2.0-or-later
// The clock that every deadline is on.
#pragma once

#include <chrono>

namespace detour {

using Clock = std::chrono::steady_clock;
using Time = Clock::time_point;

}  // namespace detour
