// SPDX-License-Identifier: GPL-2.0-or-later
// Sorts one node's links, of which there are nearly always few.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace detour::topology {

// A few keys go through a fixed series of exchanges. It has no branch that depends on them, and a
// processor's wrong guesses at such branches are most of what std::sort costs here.
inline void short_sort(std::span<std::uint64_t> keys) {
  constexpr std::size_t kFew = 8;
  if (keys.size() > kFew) {
    std::sort(keys.begin(), keys.end());
    return;
  }
  for (std::size_t sorted = 1; sorted < keys.size(); ++sorted) {
    std::uint64_t carried = keys[sorted];
    for (std::uint64_t& key : keys.first(sorted)) {
      const std::uint64_t swap = (key ^ carried) & -static_cast<std::uint64_t>(carried < key);
      key ^= swap;
      carried ^= swap;
    }
    keys[sorted] = carried;
  }
}

}  // namespace detour::topology
