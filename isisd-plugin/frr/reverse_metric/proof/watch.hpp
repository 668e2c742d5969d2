// SPDX-License-Identifier: GPL-2.0-or-later
// What is measured and remembered for one drain, for as long as it is wanted.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frr/mrt/forwarding/colour_use.hpp"
#include "frr/reverse_metric/proof/echo.hpp"
#include "frr/reverse_metric/proof/forwarding_counter.hpp"
#include "frr/reverse_metric/proof/packet_counter.hpp"
#include "frr/reverse_metric/proof/ways_round.hpp"
#include "reverse_metric/traffic.hpp"

namespace detour::frr::reverse_metric {

class LinkWatch {
 public:
  explicit LinkWatch(const isis_circuit& circuit);

  void sample();
  // Keeps echoes of both families going for each of these ways round, and for no other.
  void test(const std::vector<WayRound>& rounds, Survey& survey);
  // Nothing if either end has no loopback address of the family.
  [[nodiscard]] std::optional<Echo::Outcome> outcome(NodeId neighbor, bool ipv6);

  mrt::ColourUse colours;
  TrafficMeter outbound;
  TrafficMeter inbound;
  std::string failure;  // Why packets cannot be counted, if they cannot.

 private:
  using EchoKey = std::pair<NodeId, bool>;  // The neighbour, and whether it is for IPv6.

  void keep_echo(EchoKey key, std::span<const topology::AdvertisedPrefix> prefixes,
                 std::map<EchoKey, Echo>& old);

  const isis_circuit& circuit_;
  ifindex_t counted_on_ = IFINDEX_INTERNAL;
  std::vector<PacketCounter> counters_;  // Outbound, then inbound.
  std::map<EchoKey, Echo> echoes_;
};

class RouterWatch {
 public:
  explicit RouterWatch(isis_area& area);

  void sample();

  mrt::ColourUse colours;
  TrafficMeter forwarded;
  std::string failure;

 private:
  const isis_area& area_;
  std::optional<ForwardingCounter> counter_;
};

}  // namespace detour::frr::reverse_metric
