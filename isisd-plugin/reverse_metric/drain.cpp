// SPDX-License-Identifier: GPL-2.0-or-later
// Tells from the link-state database whether any shortest path still crosses an interface.
#include "reverse_metric/drain.hpp"

#include <algorithm>
#include <utility>

namespace detour::reverse_metric {

using topology::Arc;
using topology::Distance;
using topology::kNoNode;
using topology::NodeIndex;

DrainState state_of(const Usage& usage) {
  if (usage.outbound && usage.inbound) {
    return DrainState::kInUse;
  }
  return usage.outbound || usage.inbound ? DrainState::kOneWay : DrainState::kDrained;
}

const char* name_of(DrainState state) {
  switch (state) {
    case DrainState::kNone:
      return "none";
    case DrainState::kDrained:
      return "drained";
    case DrainState::kOneWay:
      return "one-way";
    case DrainState::kInUse:
      return "in-use";
  }
  return "";
}

PathsThrough::PathsThrough(topology::Topology topology, NodeId self, topology::MaxMetric max_metric)
    : topology_(std::move(topology)), self_(topology_.find(self)), max_metric_(max_metric) {
  if (self_ != kNoNode) {
    from_self_ = distances_from(topology_, self_, max_metric_);
    to_self_ = distances_to(topology_, self_, max_metric_);
  }
}

Usage PathsThrough::usage_of(const Attachment& attachment) const {
  const NodeIndex neighbor = topology_.find(attachment.neighbor);
  if (!attachment.advertised || self_ == kNoNode || neighbor == kNoNode ||
      topology_.arcs_between(self_, neighbor).size() == 0) {
    return {.outbound = true, .inbound = true, .unlisted = true};
  }
  return attachment.neighbor.is_pseudonode() ? usage_of_lan(*attachment.advertised, neighbor)
                                             : usage_of_link(attachment, neighbor);
}

bool PathsThrough::usable(Metric metric) const {
  return carries_traffic(Arc{.metric = metric}, max_metric_);
}

Usage PathsThrough::usage_of_link(const Attachment& attachment, NodeIndex peer) const {
  Usage usage;
  usage.outbound = usable(*attachment.advertised) && *attachment.advertised <= from_self_[peer];

  const auto entries = topology_.arcs_between(peer, self_);
  usage.inbound_metric = attachment.inbound_metric.value_or(topology_.arc(entries.first).metric);
  if (!usable(usage.inbound_metric) || usage.inbound_metric > to_self_[peer]) {
    return usage;
  }

  std::ptrdiff_t shortest = 0;
  for (const auto index : entries) {
    shortest += static_cast<int>(topology_.arc(index).metric == usage.inbound_metric);
  }
  const auto& others = attachment.other_inbound_metrics;
  const auto accounted_for = std::count(others.begin(), others.end(), usage.inbound_metric);
  usage.inbound = attachment.inbound_metric || shortest > accounted_for;
  usage.maybe_parallel_link = !attachment.inbound_metric && shortest < entries.size();
  return usage;
}

Usage PathsThrough::usage_of_lan(Metric advertised, NodeIndex lan) const {
  Usage usage;
  usage.inbound_metric = topology_.arc(topology_.arcs_between(lan, self_).first).metric;
  for (const Arc& to_member : topology_.arcs(lan)) {
    const NodeIndex member = to_member.to;
    if (member == self_) {
      continue;
    }
    const Metric from_member = topology_.arc(topology_.arcs_between(member, lan).first).metric;
    const auto is_shortest = [&](Metric first, Metric second, Distance best) {
      return usable(first) && usable(second) && Distance{first} + second <= best;
    };
    usage.outbound |= is_shortest(advertised, to_member.metric, from_self_[member]);
    usage.inbound |= is_shortest(from_member, usage.inbound_metric, to_self_[member]);
  }
  return usage;
}

}  // namespace detour::reverse_metric
