// SPDX-License-Identifier: GPL-2.0-or-later
// What an operator can configure for Reverse Metric.
//
// This directory follows RFC 8500: offset.hpp adds an offset to a metric, sending.hpp picks the
// one to send, automatic.hpp times the drains that run themselves, link.hpp settles which offset
// each LSP entry gets, and drain.hpp tells whether traffic has left.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <map>
#include <optional>

#include "topology/topology.hpp"
#include "wire/reverse_metric.hpp"

namespace detour::reverse_metric {

using topology::Metric;
using topology::NodeId;
using wire::Dialect;
using wire::ReverseMetric;

inline constexpr std::array<int, 2> kLevels{1, 2};

template <typename Value>
struct PerLevel {
  std::array<Value, 2> values{};

  Value& operator[](int level) { return values[level - 1]; }
  const Value& operator[](int level) const { return values[level - 1]; }
};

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
};

inline ReceivePolicy receive_policy(const AreaConfig& area, const InterfaceConfig& interface) {
  return interface.receive.value_or(area.receive ? ReceivePolicy::kEnable : ReceivePolicy::kIgnore);
}

}  // namespace detour::reverse_metric
