// SPDX-License-Identifier: GPL-2.0-or-later
// What an operator can configure for Reverse Metric.
//
// This directory follows RFC 8500, and goes on to drain without loss.
//
//   offset, sending, link   add an offset; pick the one to send; settle each LSP entry's
//   automatic               the drains that run themselves
//   loop_finder, loops      between which offsets packets can loop, and the steps past them
//   move, step_run          from what is sent to what is wanted; a neighbour's run of steps
//   spf_order               when to act on a new metric
//   drain, way_round        whether shortest paths have left, and where they go instead
//   traffic                 whether packets have
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>

#include "common/levels.hpp"
#include "topology/topology.hpp"
#include "wire/reverse_metric.hpp"

namespace detour::reverse_metric {

using topology::Metric;
using topology::NodeId;
using wire::Dialect;
using wire::ReverseMetric;

// One `isis reverse-metric` line.
struct Request {
  std::optional<Metric> metric{};
  std::optional<Metric> te_metric{};
  bool exclude_te_metric = false;
  bool whole_lan = false;
  bool allow_unreachable = false;
  bool inbound_only = false;
};

enum class ReceivePolicy : std::uint8_t { kEnable, kIgnore, kIgnoreWholeLan };

struct InterfaceConfig {
  std::optional<Request> all_levels;
  PerLevel<std::optional<Request>> per_level;
  std::optional<ReceivePolicy> receive;
  wire::ReverseMetricEncoding encoding;
  std::optional<std::chrono::seconds> on_link_up;
  bool ldp_sync = false;
  std::map<NodeId, Metric> neighbors;

  [[nodiscard]] const std::optional<Request>& request(int level) const {
    return per_level[level] ? per_level[level] : all_levels;
  }
};

struct AreaConfig {
  bool receive = false;
  std::optional<std::uint8_t> link_overload_bit;
  std::optional<std::chrono::milliseconds> step_interval{};
  bool router_drain = false;
  std::optional<std::chrono::seconds> router_drain_on_startup{};
};

inline ReceivePolicy receive_policy(const AreaConfig& area, const InterfaceConfig& interface) {
  return interface.receive.value_or(area.receive ? ReceivePolicy::kEnable : ReceivePolicy::kIgnore);
}

}  // namespace detour::reverse_metric
