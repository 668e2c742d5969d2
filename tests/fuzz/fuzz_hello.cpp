// SPDX-License-Identifier: GPL-2.0-or-later
// Fuzzes the Reverse Metric TLV. The input is the TLVs of a hello.
#include <algorithm>

#include "fuzz/require.hpp"
#include "reverse_metric/offset.hpp"
#include "wire/reverse_metric.hpp"

namespace detour::fuzz {
namespace {

using wire::Bytes;
using wire::ByteView;

struct Matches {
  std::vector<Bytes> values;
  bool list_is_whole = false;
};

// A second reading of the format, which shares nothing with the module's.
Matches values_of_type(ByteView list, std::uint8_t type) {
  Matches matches;
  std::size_t at = 0;
  for (; at + 2 <= list.size() && at + 2 + list[at + 1] <= list.size(); at += 2 + list[at + 1]) {
    if (list[at] == type) {
      matches.values.emplace_back(list.data() + at + 2, list.data() + at + 2 + list[at + 1]);
    }
  }
  matches.list_is_whole = at == list.size();
  return matches;
}

std::uint32_t three_octets(const std::uint8_t* at) { return at[0] * 65536U + at[1] * 256U + at[2]; }

std::optional<wire::ReverseMetric> expected_from(const Bytes& value, wire::Dialect dialect) {
  if (value.size() < 5 || value[4] != value.size() - 5) {
    return std::nullopt;
  }
  wire::ReverseMetric expected{
      .metric = three_octets(&value[1]),
      .whole_lan = (value[0] & 1U) != 0,
      .allow_unreachable = (value[0] & 2U) != 0 && dialect == wire::Dialect::kRfc8500};
  const Matches te = values_of_type(ByteView(value).subspan(5), 18);
  if (te.values.size() == 1 && te.values[0].size() == 3) {
    expected.te_metric = three_octets(te.values[0].data());
  }
  const bool valid = te.list_is_whole && (te.values.empty() || expected.te_metric);
  return valid ? std::optional(expected) : std::nullopt;
}

void check_round_trip(const wire::ReverseMetric& value, wire::ReverseMetricEncoding encoding) {
  const wire::EncodedReverseMetric encoded = encode(value, encoding.dialect);
  Bytes tlv{encoding.type(), encoded.size};
  tlv.insert(tlv.end(), encoded.view().begin(), encoded.view().end());
  require(find_reverse_metric(tlv, encoding).value == value, "a value survives being sent on");
}

void check_caps(const wire::ReverseMetric& value, wire::Dialect dialect) {
  using reverse_metric::MetricStyle;
  const auto metric = [&](std::uint32_t configured, MetricStyle style) {
    return reverse_metric::raised({.metric = configured}, value, {style, dialect}).metric;
  };
  const std::uint32_t cap = value.allow_unreachable ? 0xffffff : 0xfffffe;
  require(metric(10, MetricStyle::kWide) == std::min(10 + value.metric, cap), "the wide cap");
  require(metric(10, MetricStyle::kNarrow) == std::min(10 + value.metric, 63U), "the narrow cap");
  require(metric(0xffffff, MetricStyle::kWide) == 0xffffff, "no offset lowers a metric");
}

void check(ByteView hello, wire::ReverseMetricEncoding encoding) {
  const wire::FoundReverseMetric found = find_reverse_metric(hello, encoding);
  const std::vector<Bytes> values = values_of_type(hello, encoding.type()).values;
  const auto expected =
      values.size() == 1 ? expected_from(values[0], encoding.dialect) : std::nullopt;
  require(found.value == expected, "both readings give the same value");
  require(found.fault.has_value() == (!values.empty() && !expected), "only a bad TLV is a fault");
  if (found.fault) {
    require(*describe(*found.fault) != '\0', "every fault has words");
  }
  if (found.value) {
    check_round_trip(*found.value, encoding);
    check_caps(*found.value, encoding.dialect);
  }
}

}  // namespace
}  // namespace detour::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using detour::wire::Dialect;
  detour::fuzz::check({data, size}, {Dialect::kRfc8500});
  detour::fuzz::check({data, size}, {Dialect::kDraft});
  return 0;
}
