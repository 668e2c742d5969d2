// SPDX-License-Identifier: GPL-2.0-or-later
// Makes long-lived objects show in `show memory`, and in FRR's report of leaks at exit.
#pragma once

#include <cstddef>

#include "frr/frr.hpp"

namespace detour::frr {

struct Counted {
  static void* operator new(std::size_t size) { return XMALLOC(MTYPE_DETOUR_STATE, size); }
  static void operator delete(void* object) { XFREE(MTYPE_DETOUR_STATE, object); }
};

}  // namespace detour::frr
