// SPDX-License-Identifier: GPL-2.0-or-later
// isisd sends no hello while it builds an answer, so each form of output has a limit that takes
// under a second. An item is a list entry at any depth: a route, but also each of its next hops.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace detour::frr {

inline constexpr std::size_t kMaxTextItems = 500'000;
inline constexpr std::size_t kMaxJsonItems = 150'000;
inline constexpr std::size_t kMaxStateItems = 16'000;

// A sentence for the operator if a command's output must be refused.
inline std::optional<std::string> find_excess(std::size_t items, bool json, const char* what) {
  const std::size_t limit = json ? kMaxJsonItems : kMaxTextItems;
  if (items <= limit) {
    return std::nullopt;
  }
  return "Over " + std::to_string(limit) + " " + what + " are too many for " +
         (json ? "JSON" : "one answer") + (items <= kMaxTextItems ? "; use the text form" : "");
}

}  // namespace detour::frr
