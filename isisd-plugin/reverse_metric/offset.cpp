// SPDX-License-Identifier: GPL-2.0-or-later
// Adds an offset to one IS reachability entry (RFC 8500, section 3.1).
#include "reverse_metric/offset.hpp"

#include <algorithm>

namespace detour::reverse_metric {
namespace {

Metric capped_sum(Metric configured, Metric offset, Metric cap) {
  const auto sum = std::min<std::uint64_t>(std::uint64_t{configured} + offset, cap);
  return std::max(configured, static_cast<Metric>(sum));
}

}  // namespace

Metric router_drain_offset(MetricStyle style, std::span<const Metric> metrics) {
  // Round, so that the configured metric can still be read in the sum.
  constexpr Metric kUsualOffset = 16'000'000;
  const Metric cap = maximum_offset(style);
  // A link that is that dear is a last resort already.
  const Metric too_dear = style == MetricStyle::kNarrow ? cap : cap / 2;
  Metric offset = std::min(kUsualOffset, cap);
  for (const Metric metric : metrics) {
    if (metric < too_dear) {
      offset = std::min(offset, cap - metric);
    }
  }
  return offset;
}

Entry raised(const Entry& configured, const ReverseMetric& offset, const OffsetRules& rules) {
  const Metric wide_cap = offset.allow_unreachable ? topology::kMaxLinkMetric : kLastResortMetric;
  const Metric cap = rules.style == MetricStyle::kNarrow ? kMaxNarrowMetric : wide_cap;

  Entry entry = configured;
  entry.metric = capped_sum(configured.metric, offset.metric, cap);
  entry.overloaded = offset.metric >= maximum_offset(rules.style);

  const bool has_te_offset = offset.te_metric || rules.dialect == Dialect::kDraft;
  if (has_te_offset && (configured.te_metric || rules.inserts_te_metric)) {
    entry.te_metric = capped_sum(configured.te_metric.value_or(0),
                                 offset.te_metric.value_or(offset.metric), wide_cap);
  }
  return entry;
}

Entry larger(const Entry& one, const Entry& other) {
  return {std::max(one.metric, other.metric), std::max(one.te_metric, other.te_metric),
          one.overloaded || other.overloaded};
}

}  // namespace detour::reverse_metric
