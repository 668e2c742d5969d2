// SPDX-License-Identifier: GPL-2.0-or-later
// Settles which offset each IS reachability entry of a link gets (RFC 8500, sections 3.1 to 3.3).
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>

#include "reverse_metric/config.hpp"
#include "reverse_metric/offset.hpp"
#include "reverse_metric/sending.hpp"

namespace detour::reverse_metric {

// The TLV in a neighbour's latest hello.
struct Received {
  NodeId neighbor;
  std::uint64_t mac = 0;
  bool adjacency_up = false;
  ReverseMetric value;

  friend bool operator==(const Received&, const Received&) = default;
};

enum class Verdict : std::uint8_t {
  kApplied,
  kAppliedToSenderOnly,
  kReceiveOff,
  kAdjacencyNotUp,
  kNotDis,
  kConfiguredOnDis,
  kHigherMac,
  kLargerOffset,
};

constexpr bool is_applied(Verdict verdict) {
  return verdict == Verdict::kApplied || verdict == Verdict::kAppliedToSenderOnly;
}
// Null for kApplied.
const char* reason_for(Verdict verdict);

// One interface at one level. It refers to its owner's data, and is made anew for each use.
struct Link {
  NodeId self;
  bool lan = false;
  bool dis = false;
  Entry configured;
  bool te_enabled = false;
  MetricStyle style = MetricStyle::kWide;
  Dialect dialect = Dialect::kRfc8500;
  ReceivePolicy policy = ReceivePolicy::kIgnore;
  std::optional<Sending> sending;
  std::span<const Received> received;
  const std::map<NodeId, Metric>* neighbor_values = nullptr;
  Metric router_offset = 0;
};

// The entry for the link in the router's own LSP, by the link's offsets alone.
Entry own_entry(const Link& link);
// The same with a router drain's offset on top.
Entry advertised_entry(const Link& link);
// The entry for a member, or for the DIS itself, in the LAN's pseudonode LSP.
Entry pseudonode_entry(const Link& link, NodeId member);

// `received` is one of link.received.
Verdict verdict_on(const Link& link, const Received& received);

}  // namespace detour::reverse_metric
