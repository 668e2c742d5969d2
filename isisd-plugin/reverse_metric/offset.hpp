// SPDX-License-Identifier: GPL-2.0-or-later
// Adds an offset to one IS reachability entry (RFC 8500, section 3.1).
#pragma once

#include <optional>
#include <span>

#include "reverse_metric/config.hpp"

namespace detour::reverse_metric {

inline constexpr Metric kMaxNarrowMetric = 63;
inline constexpr Metric kLastResortMetric = topology::kMaxLinkMetric - 1;

// The transition style sends one value in both forms, so it counts as narrow.
enum class MetricStyle : std::uint8_t { kNarrow, kWide };

constexpr Metric maximum_offset(MetricStyle style) {
  return style == MetricStyle::kNarrow ? kMaxNarrowMetric : kLastResortMetric;
}

// What a router drain adds to entries with these metrics. It takes none of them to the cap, where
// they would all be equal: the router's own paths would change, and a drained link would tie.
Metric router_drain_offset(MetricStyle style, std::span<const Metric> metrics);

struct Entry {
  Metric metric = 0;
  std::optional<Metric> te_metric{};
  // The link sends or applies the maximum offset: the drafts' Link Overload.
  bool overloaded = false;

  friend bool operator==(const Entry&, const Entry&) = default;
};

struct OffsetRules {
  MetricStyle style = MetricStyle::kWide;
  Dialect dialect = Dialect::kRfc8500;
  // Whether a TE offset gives a TE metric to an entry that has none.
  bool inserts_te_metric = false;
};

Entry raised(const Entry& configured, const ReverseMetric& offset, const OffsetRules& rules);

// Field by field. Offsets from several sources never add up.
Entry larger(const Entry& one, const Entry& other);

}  // namespace detour::reverse_metric
