// SPDX-License-Identifier: GPL-2.0-or-later
// The message for a network past a size limit.
#include "mrt/size_limit.hpp"

#include <string>

namespace detour::mrt {

void enforce_limit(std::size_t count, std::size_t limit, const char* what) {
  if (count > limit) {
    throw TooLarge(std::to_string(count) + " " + what + " exceed the limit of " +
                   std::to_string(limit));
  }
}

}  // namespace detour::mrt
