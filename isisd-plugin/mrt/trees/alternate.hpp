// SPDX-License-Identifier: GPL-2.0-or-later
// What to use in place of a primary next hop, and what that protects against (RFC 7811, sections
// 5.8 and 7.2).
#pragma once

#include <cstdint>

#include "mrt/island/colour.hpp"
#include "mrt/trees/gadag.hpp"

namespace detour::mrt {

// Node protection includes the link.
enum class Protection : std::uint8_t { kNone, kLink, kNode };

constexpr const char* to_string(Protection protection) {
  if (protection == Protection::kNone) {
    return "none";
  }
  return protection == Protection::kLink ? "link" : "node";
}

struct Alternate {
  // For a LAN: the whole of it where a colour is known to do that, else the source's interface.
  ColourSet avoids_link : 2 = ColourSet::kNone;
  ColourSet avoids_neighbor : 2 = ColourSet::kNone;
  bool has_parallel_link : 1 = false;  // Set only when no colour avoids the link.

  // kNone where the answer is a parallel link, or there is none.
  [[nodiscard]] ColourSet use() const {
    return protects() == Protection::kNode ? avoids_link & avoids_neighbor : avoids_link;
  }
  [[nodiscard]] Protection protects() const {
    if ((avoids_link & avoids_neighbor) != ColourSet::kNone) {
      return Protection::kNode;
    }
    return avoids_link != ColourSet::kNone || has_parallel_link ? Protection::kLink
                                                                : Protection::kNone;
  }
  friend bool operator==(const Alternate&, const Alternate&) = default;
};

// The cheapest of the island's other links that run beside the source's `arc`; kNoArc if none.
topology::ArcIndex parallel_link(const Gadag& gadag, topology::NodeIndex source,
                                 topology::ArcIndex arc);

}  // namespace detour::mrt
