// SPDX-License-Identifier: GPL-2.0-or-later
// The Reverse Metric TLV of a hello (RFC 8500, section 2), and its form in the earlier drafts.
#include "wire/reverse_metric.hpp"

namespace detour::wire {
namespace {

constexpr std::uint8_t kWholeLanFlag = 0x01;
// One bit with two meanings: U in the RFC, S in the drafts.
constexpr std::uint8_t kUnreachableFlag = 0x02;
constexpr std::uint8_t kSubTlvsFlag = 0x02;

constexpr std::size_t kMetricAt = 1;
constexpr std::size_t kOffsetSize = 3;
constexpr std::size_t kSubTlvLengthAt = 4;
constexpr std::size_t kFixedSize = 5;
constexpr std::uint8_t kTeMetricSubTlv = 18;

FoundReverseMetric faulty(ReverseMetricFault fault) { return {.fault = fault}; }

FoundReverseMetric decode(ByteView octets, Dialect dialect) {
  if (octets.size() < kFixedSize) {
    return faulty(ReverseMetricFault::kTooShort);
  }
  ReverseMetric value;
  value.metric = read_big_endian(octets.subspan(kMetricAt, kOffsetSize));
  value.whole_lan = (octets[0] & kWholeLanFlag) != 0;
  value.allow_unreachable = dialect == Dialect::kRfc8500 && (octets[0] & kUnreachableFlag) != 0;

  const ByteView sub_tlvs = octets.subspan(kFixedSize);
  ByteView te_metric;
  int te_metrics = 0;
  const bool whole = for_each_tlv(sub_tlvs, [&](Tlv sub_tlv) {
    if (sub_tlv.type == kTeMetricSubTlv) {
      te_metric = sub_tlv.value;
      ++te_metrics;
    }
  });
  if (!whole || octets[kSubTlvLengthAt] != sub_tlvs.size()) {
    return faulty(ReverseMetricFault::kLengthsDisagree);
  }
  if (te_metrics > 1) {
    return faulty(ReverseMetricFault::kRepeatedTeMetric);
  }
  if (te_metrics == 1) {
    if (te_metric.size() != kOffsetSize) {
      return faulty(ReverseMetricFault::kLengthsDisagree);
    }
    value.te_metric = read_big_endian(te_metric);
  }
  return {.value = value};
}

}  // namespace

EncodedReverseMetric encode(const ReverseMetric& value, Dialect dialect) {
  EncodedReverseMetric encoded{.size = kFixedSize};
  const std::span<std::uint8_t> octets = encoded.octets;
  if (value.whole_lan) {
    octets[0] |= kWholeLanFlag;
  }
  if (dialect == Dialect::kRfc8500 && value.allow_unreachable) {
    octets[0] |= kUnreachableFlag;
  }
  write_big_endian(octets.subspan(kMetricAt, kOffsetSize), value.metric);

  if (value.te_metric) {
    if (dialect == Dialect::kDraft) {
      octets[0] |= kSubTlvsFlag;
    }
    octets[kSubTlvLengthAt] = kTlvHeaderSize + kOffsetSize;
    octets[kFixedSize] = kTeMetricSubTlv;
    octets[kFixedSize + 1] = kOffsetSize;
    write_big_endian(octets.last(kOffsetSize), *value.te_metric);
    encoded.size = octets.size();
  }
  return encoded;
}

const char* describe(ReverseMetricFault fault) {
  switch (fault) {
    case ReverseMetricFault::kRepeatedTlv:
      return "more than one TLV in the hello";
    case ReverseMetricFault::kTooShort:
      return "shorter than 5 octets";
    case ReverseMetricFault::kLengthsDisagree:
      return "its lengths disagree";
    case ReverseMetricFault::kRepeatedTeMetric:
      return "more than one TE metric";
  }
  return "";
}

FoundReverseMetric find_reverse_metric(ByteView hello_tlvs, ReverseMetricEncoding encoding) {
  ByteView octets;
  int count = 0;
  for_each_tlv(hello_tlvs, [&, type = encoding.type()](Tlv tlv) {
    if (tlv.type == type) {
      octets = tlv.value;
      ++count;
    }
  });
  if (count == 0) {
    return {};
  }
  return count > 1 ? faulty(ReverseMetricFault::kRepeatedTlv) : decode(octets, encoding.dialect);
}

}  // namespace detour::wire
