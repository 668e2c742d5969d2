// SPDX-License-Identifier: GPL-2.0-or-later
// Picks the one offset that a hello carries.
#include "reverse_metric/sending.hpp"

#include <algorithm>

namespace detour::reverse_metric {
namespace {

ReverseMetric value_of(const Request& request, const SendingLink& link, Dialect dialect) {
  ReverseMetric value;
  value.whole_lan = request.whole_lan && link.lan;
  value.allow_unreachable = request.allow_unreachable && dialect == Dialect::kRfc8500;

  // A pseudonode's entries start from 0, so only the full 24 bits make one unreachable.
  const Metric wide_default =
      value.allow_unreachable && link.lan ? topology::kMaxLinkMetric : kLastResortMetric;
  const Metric wanted = request.metric.value_or(wide_default);
  value.metric = link.style == MetricStyle::kNarrow ? std::min(wanted, kMaxNarrowMetric) : wanted;

  if (request.te_metric) {
    value.te_metric = request.te_metric;
  } else if (link.has_te_metric && !request.exclude_te_metric) {
    value.te_metric = wanted;
  }
  return value;
}

}  // namespace

const char* name_of(Source source) {
  switch (source) {
    case Source::kConfig:
      return "config";
    case Source::kDrain:
      return "drain";
    case Source::kLinkUp:
      return "link-up";
    case Source::kLdpSync:
      return "ldp-sync";
  }
  return "";
}

std::optional<Sending> choose_sending(const InterfaceConfig& config, const SendingLink& link,
                                      int level, std::optional<Source> automatic) {
  std::optional<Sending> best;
  const auto consider = [&](const Request& request, Source source) {
    const ReverseMetric value = value_of(request, link, config.encoding.dialect);
    if (!best) {
      best = Sending{value, source};
    } else if (value.metric > best->value.metric) {
      best->value = value;
      best->source = source;
    }
    if (!request.inbound_only && (!best->own || value.metric > best->own->metric)) {
      best->own = value;
    }
  };

  for (const int candidate : kLevels) {
    const auto& request = config.request(candidate);
    if (request && link.runs_level[candidate] && (candidate == level || !link.lan)) {
      consider(*request, Source::kConfig);
    }
  }
  if (automatic) {
    consider({}, *automatic);
  }
  return best;
}

}  // namespace detour::reverse_metric
