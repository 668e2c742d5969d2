// SPDX-License-Identifier: GPL-2.0-or-later
// The Reverse Metric TLV of a hello (RFC 8500, section 2), and its form in the earlier drafts.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "wire/bytes.hpp"

namespace detour::wire {

inline constexpr std::uint8_t kReverseMetricTlv = 16;
inline constexpr std::uint8_t kDefaultDraftTlv = 254;

enum class Dialect : std::uint8_t { kRfc8500, kDraft };

struct ReverseMetricEncoding {
  Dialect dialect = Dialect::kRfc8500;
  std::uint8_t draft_type = kDefaultDraftTlv;

  [[nodiscard]] std::uint8_t type() const {
    return dialect == Dialect::kDraft ? draft_type : kReverseMetricTlv;
  }
  friend bool operator==(const ReverseMetricEncoding&, const ReverseMetricEncoding&) = default;
};

// Both offsets have 24 bits.
struct ReverseMetric {
  std::uint32_t metric = 0;
  std::optional<std::uint32_t> te_metric{};
  bool whole_lan = false;
  bool allow_unreachable = false;  // The drafts have no such flag.

  friend bool operator==(const ReverseMetric&, const ReverseMetric&) = default;
};

// A TLV's value, held in place so that sending a hello allocates nothing.
struct EncodedReverseMetric {
  std::array<std::uint8_t, 10> octets{};
  std::uint8_t size = 0;

  [[nodiscard]] ByteView view() const { return {octets.data(), size}; }
};

EncodedReverseMetric encode(const ReverseMetric& value, Dialect dialect);

enum class ReverseMetricFault : std::uint8_t {
  kRepeatedTlv,
  kTooShort,
  kLengthsDisagree,
  kRepeatedTeMetric,
};

const char* describe(ReverseMetricFault fault);

// At most one of the two; neither if the hello has no such TLV.
struct FoundReverseMetric {
  std::optional<ReverseMetric> value{};
  std::optional<ReverseMetricFault> fault{};
};

FoundReverseMetric find_reverse_metric(ByteView hello_tlvs, ReverseMetricEncoding encoding);

}  // namespace detour::wire
