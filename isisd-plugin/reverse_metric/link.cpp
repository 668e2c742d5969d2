// SPDX-License-Identifier: GPL-2.0-or-later
// Settles which offset each IS reachability entry of a link gets (RFC 8500, sections 3.1 to 3.3).
#include "reverse_metric/link.hpp"

namespace detour::reverse_metric {
namespace {

bool counts(const Link& link, const Received& received) {
  return received.adjacency_up && link.policy != ReceivePolicy::kIgnore;
}

bool covers_lan(const Link& link, const Received& received) {
  return link.lan && received.value.whole_lan && link.policy == ReceivePolicy::kEnable;
}

Entry raised_own(const Link& link, const ReverseMetric& offset) {
  return raised(link.configured, offset, {link.style, link.dialect});
}

Entry raised_member(const Link& link, const ReverseMetric& offset) {
  return raised({}, offset, {link.style, link.dialect, link.te_enabled});
}

bool sends_whole_lan(const Link& link) { return link.sending && link.sending->value.whole_lan; }

// The DIS's own request comes first, then that of the highest MAC address.
const ReverseMetric* whole_lan_offset(const Link& link) {
  if (sends_whole_lan(link)) {
    return &link.sending->value;
  }
  const Received* winner = nullptr;
  for (const Received& received : link.received) {
    if (counts(link, received) && covers_lan(link, received) &&
        (winner == nullptr || received.mac > winner->mac)) {
      winner = &received;
    }
  }
  return winner != nullptr ? &winner->value : nullptr;
}

// What a member asks for itself alone.
const ReverseMetric* individual_offset(const Link& link, NodeId member) {
  if (member == link.self) {
    return link.sending && !sends_whole_lan(link) ? &link.sending->value : nullptr;
  }
  for (const Received& received : link.received) {
    if (received.neighbor == member && counts(link, received) && !covers_lan(link, received)) {
      return &received.value;
    }
  }
  return nullptr;
}

std::optional<Metric> value_configured_for(const Link& link, NodeId member) {
  if (link.neighbor_values != nullptr) {
    if (const auto found = link.neighbor_values->find(member);
        found != link.neighbor_values->end()) {
      return found->second;
    }
  }
  return std::nullopt;
}

Verdict verdict_on_lan(const Link& link, const Received& received) {
  if (!link.dis) {
    return Verdict::kNotDis;
  }
  if (covers_lan(link, received)) {
    if (sends_whole_lan(link)) {
      return Verdict::kConfiguredOnDis;
    }
    return whole_lan_offset(link) == &received.value ? Verdict::kApplied : Verdict::kHigherMac;
  }
  if (value_configured_for(link, received.neighbor)) {
    return Verdict::kConfiguredOnDis;
  }
  if (pseudonode_entry(link, received.neighbor).metric >
      raised_member(link, received.value).metric) {
    return Verdict::kLargerOffset;
  }
  return received.value.whole_lan ? Verdict::kAppliedToSenderOnly : Verdict::kApplied;
}

}  // namespace

const char* reason_for(Verdict verdict) {
  switch (verdict) {
    case Verdict::kApplied:
      return nullptr;
    case Verdict::kAppliedToSenderOnly:
      return "whole-lan is ignored";
    case Verdict::kReceiveOff:
      return "receive is off";
    case Verdict::kAdjacencyNotUp:
      return "the adjacency is not up";
    case Verdict::kNotDis:
      return "this router is not the DIS";
    case Verdict::kConfiguredOnDis:
      return "the DIS's own configuration applies";
    case Verdict::kHigherMac:
      return "a whole-lan sender with a higher MAC address wins";
    case Verdict::kLargerOffset:
      return "a larger offset applies";
  }
  return nullptr;
}

Entry own_entry(const Link& link) {
  Entry entry = link.configured;
  if (link.sending) {
    if (link.sending->own) {
      entry = raised_own(link, *link.sending->own);
    }
    entry.overloaded |= link.sending->value.metric >= maximum_offset(link.style);
  }
  if (!link.lan) {
    for (const Received& received : link.received) {
      if (counts(link, received)) {
        entry = larger(entry, raised_own(link, received.value));
      }
    }
  }
  return entry;
}

Entry advertised_entry(const Link& link) {
  Entry entry = own_entry(link);
  entry.metric = raised(entry, {.metric = link.router_offset}, {link.style}).metric;
  return entry;
}

Entry pseudonode_entry(const Link& link, NodeId member) {
  if (const auto value = value_configured_for(link, member)) {
    const Entry entry = raised_member(link, {.metric = *value});
    const bool drained_by_dis = link.sending && (member == link.self || sends_whole_lan(link));
    return drained_by_dis ? larger(entry, raised_member(link, link.sending->value)) : entry;
  }

  const ReverseMetric* individual = individual_offset(link, member);
  const ReverseMetric* whole_lan = whole_lan_offset(link);
  Entry entry = individual != nullptr ? raised_member(link, *individual) : Entry{};
  // The drafts let a member's own offset stand. Under the RFC we take the larger, so that neither
  // request undoes the other's drain.
  if (whole_lan != nullptr && (individual == nullptr || link.dialect == Dialect::kRfc8500)) {
    entry = larger(entry, raised_member(link, *whole_lan));
  }
  return entry;
}

Verdict verdict_on(const Link& link, const Received& received) {
  if (link.policy == ReceivePolicy::kIgnore) {
    return Verdict::kReceiveOff;
  }
  if (!received.adjacency_up) {
    return Verdict::kAdjacencyNotUp;
  }
  if (link.lan) {
    return verdict_on_lan(link, received);
  }
  return own_entry(link).metric > raised_own(link, received.value).metric ? Verdict::kLargerOffset
                                                                          : Verdict::kApplied;
}

}  // namespace detour::reverse_metric
