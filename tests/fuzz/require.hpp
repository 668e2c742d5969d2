// SPDX-License-Identifier: GPL-2.0-or-later
// An invariant of a fuzz target. libFuzzer saves the input that breaks one.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace detour::fuzz {

inline void require(bool holds, const char* invariant) {
  if (!holds) {
    std::fprintf(stderr, "broken invariant: %s\n", invariant);
    std::abort();
  }
}

}  // namespace detour::fuzz
