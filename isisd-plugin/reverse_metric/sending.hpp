// SPDX-License-Identifier: GPL-2.0-or-later
// Picks the one offset that a hello carries.
#pragma once

#include <cstdint>
#include <optional>

#include "reverse_metric/config.hpp"
#include "reverse_metric/offset.hpp"

namespace detour::reverse_metric {

// In order of preference among equal offsets.
enum class Source : std::uint8_t { kConfig, kDrain, kLinkUp, kLdpSync };

const char* name_of(Source source);

struct Sending {
  ReverseMetric value;
  Source source = Source::kConfig;
  // What the router adds to its own metric; nothing with `inbound-only` alone.
  std::optional<ReverseMetric> own{};
  // Hellos carry no TLV, and `value` is 0: in mid-change, the own metric alone is raised.
  bool withheld = false;

  friend bool operator==(const Sending&, const Sending&) = default;
};

struct SendingLink {
  bool lan = false;
  PerLevel<bool> runs_level;
  MetricStyle style = MetricStyle::kWide;
  bool has_te_metric = false;
};

// `automatic` is a drain that runs itself, if one does. A point-to-point link has one hello for
// both levels, so there both get the same answer.
std::optional<Sending> choose_sending(const InterfaceConfig& config, const SendingLink& link,
                                      int level, std::optional<Source> automatic);

}  // namespace detour::reverse_metric
