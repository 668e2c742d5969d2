// SPDX-License-Identifier: GPL-2.0-or-later
// When a router should act on a link's new metric, so that no packet loops meanwhile.
#pragma once

#include <algorithm>
#include <chrono>

namespace detour::reverse_metric {

inline constexpr std::chrono::milliseconds kSpfStep{8};
inline constexpr unsigned kOrderedHops = 4;

// The order of RFC 6976, by the clock alone: when a metric rises, a router moves after those that
// send through it; when it falls, before them. `hops` is the distance to the link's nearer end.
constexpr std::chrono::milliseconds spf_delay(unsigned hops, bool metric_rose) {
  const unsigned rank = std::min(hops, kOrderedHops);
  return kSpfStep * (metric_rose ? kOrderedHops - rank : rank);
}

}  // namespace detour::reverse_metric
