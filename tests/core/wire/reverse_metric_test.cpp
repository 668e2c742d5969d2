// SPDX-License-Identifier: GPL-2.0-or-later
// The Reverse Metric TLV, against octets written out from RFC 8500's figure.
#include "wire/reverse_metric.hpp"

#include <gtest/gtest.h>

#include <random>

namespace detour::wire {
namespace {

constexpr ReverseMetricEncoding kRfc{};
constexpr ReverseMetricEncoding kDraft{Dialect::kDraft};

Bytes octets_of(const ReverseMetric& value, Dialect dialect) {
  const auto encoded = encode(value, dialect);
  return {encoded.view().begin(), encoded.view().end()};
}

Bytes tlv(std::uint8_t type, const Bytes& value) {
  Bytes whole{type, static_cast<std::uint8_t>(value.size())};
  whole.insert(whole.end(), value.begin(), value.end());
  return whole;
}

TEST(ReverseMetricTlv, EncodesTheRfcsFlagsAndSubTlv) {
  EXPECT_EQ(octets_of({0xfffffe}, Dialect::kRfc8500), (Bytes{0, 0xff, 0xff, 0xfe, 0}));
  EXPECT_EQ(octets_of({0x010203, 0x040506, true, true}, Dialect::kRfc8500),
            (Bytes{3, 1, 2, 3, 5, 18, 3, 4, 5, 6}));
  EXPECT_EQ(octets_of({1, 2}, Dialect::kRfc8500)[0], 0);
}

TEST(ReverseMetricTlv, TheDraftsSecondFlagMeansSubTlvsAndNeverUnreachable) {
  EXPECT_EQ(octets_of({1, 2}, Dialect::kDraft), (Bytes{2, 0, 0, 1, 5, 18, 3, 0, 0, 2}));
  EXPECT_EQ(octets_of({1, {}, false, true}, Dialect::kDraft), (Bytes{0, 0, 0, 1, 0}));
  EXPECT_EQ(find_reverse_metric(tlv(254, {2, 0, 0, 1, 0}), kDraft).value, ReverseMetric{1});
  EXPECT_EQ(find_reverse_metric(tlv(254, {0, 0, 0, 1, 5, 18, 3, 0, 0, 2}), kDraft).value,
            (ReverseMetric{1, 2}));
}

TEST(ReverseMetricTlv, IgnoresReservedFlagsUnknownSubTlvsAndTheOtherDialect) {
  EXPECT_EQ(find_reverse_metric(tlv(16, {0xfc, 0, 0, 9, 8, 99, 1, 7, 18, 3, 0, 0, 4}), kRfc).value,
            (ReverseMetric{9, 4}));
  const auto other = find_reverse_metric(tlv(16, {0, 0, 0, 9, 0}), kDraft);
  EXPECT_FALSE(other.value || other.fault);
}

TEST(ReverseMetricTlv, NamesEachFault) {
  using enum ReverseMetricFault;
  const std::pair<Bytes, ReverseMetricFault> cases[] = {
      {{16, 5, 0, 0, 0, 1, 0, 16, 5, 0, 0, 0, 1, 0}, kRepeatedTlv},
      {tlv(16, {}), kTooShort},
      {tlv(16, {0, 0, 0, 1}), kTooShort},
      {tlv(16, {0, 0, 0, 1, 5}), kLengthsDisagree},
      {tlv(16, {0, 0, 0, 1, 0, 18, 3, 0, 0, 1}), kLengthsDisagree},
      {tlv(16, {0, 0, 0, 1, 4, 18, 3, 0, 0}), kLengthsDisagree},
      {tlv(16, {0, 0, 0, 1, 4, 18, 2, 0, 0}), kLengthsDisagree},
      {tlv(16, {0, 0, 0, 1, 1, 18}), kLengthsDisagree},
      {tlv(16, {0, 0, 0, 1, 10, 18, 3, 0, 0, 1, 18, 3, 0, 0, 1}), kRepeatedTeMetric},
  };
  for (const auto& [hello, fault] : cases) {
    const auto found = find_reverse_metric(hello, kRfc);
    EXPECT_EQ(found.fault, fault) << testing::PrintToString(hello);
    EXPECT_FALSE(found.value);
  }
}

ReverseMetric random_value(std::mt19937& random, Dialect dialect) {
  const auto coin = [&] { return random() % 2 == 0; };
  const auto metric = [&] { return static_cast<std::uint32_t>(random() & 0xffffffU); };
  return {metric(), coin() ? std::optional(metric()) : std::nullopt, coin(),
          dialect == Dialect::kRfc8500 && coin()};
}

TEST(ReverseMetricTlv, AnyValueSurvivesAmongOtherTlvs) {
  std::mt19937 random(8500);
  for (int round = 0; round < 2000; ++round) {
    const ReverseMetricEncoding encoding = round % 2 == 0 ? kRfc : kDraft;
    const ReverseMetric value = random_value(random, encoding.dialect);
    // Padding full of our type must not be taken for a TLV.
    Bytes hello = tlv(8, Bytes(random() % 256, encoding.type()));
    for (const Bytes& next : {tlv(encoding.type(), octets_of(value, encoding.dialect)),
                              tlv(8, Bytes(random() % 256, encoding.type()))}) {
      hello.insert(hello.end(), next.begin(), next.end());
    }
    ASSERT_EQ(find_reverse_metric(hello, encoding).value, value) << "round " << round;
  }
}

TEST(ReverseMetricTlv, AnyOtherLengthIsAFault) {
  std::mt19937 random(5305);
  for (int round = 0; round < 2000; ++round) {
    Bytes value = octets_of(random_value(random, Dialect::kRfc8500), Dialect::kRfc8500);
    const std::size_t size = (value.size() + 1 + random() % 255) % 256;
    value.resize(size, static_cast<std::uint8_t>(random()));
    const auto found = find_reverse_metric(tlv(16, value), kRfc);
    ASSERT_TRUE(found.fault && !found.value) << "round " << round;
  }
}

}  // namespace
}  // namespace detour::wire
