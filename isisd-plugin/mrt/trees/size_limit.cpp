// SPDX-License-Identifier: GPL-2.0-or-later
// The message for a network past a size limit.
#include "mrt/trees/size_limit.hpp"

#include <string>

namespace detour::mrt {

void throw_too_large(std::size_t limit, const char* what) {
  throw TooLarge("past the size limit of " + std::to_string(limit) + " " + what);
}

}  // namespace detour::mrt
