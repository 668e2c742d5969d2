// SPDX-License-Identifier: GPL-2.0-or-later
// The two levels of IS-IS.
#pragma once

#include <array>

namespace detour {

// The numbers are bits too, as in isisd.
inline constexpr std::array<int, 2> kLevels{1, 2};

template <typename Value>
struct PerLevel {
  std::array<Value, 2> values{};

  Value& operator[](int level) { return values[level - 1]; }
  const Value& operator[](int level) const { return values[level - 1]; }
};

}  // namespace detour
