// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT sub-TLVs against the draft's figures, and seeded properties of the codec.
#include "wire/mrt.hpp"

#include <gtest/gtest.h>

#include <random>

namespace detour::wire {
namespace {

constexpr std::uint32_t kRouterId = 0x0a000001;

Bytes capability(const Bytes& sub_tlvs, std::uint8_t flags = 0) {
  Bytes value = {10, 0, 0, 1, flags};
  for (const std::uint8_t octet : sub_tlvs) {
    value.push_back(octet);
  }
  return value;
}

MrtCapabilities decode(const std::vector<Bytes>& tlvs, const MrtCodePoints& code_points = {}) {
  MrtCapabilities result;
  for (const Bytes& tlv : tlvs) {
    decode_router_capability(tlv, code_points, result);
  }
  return result;
}

void expect_wire_form(const MrtCapabilities& values, const Bytes& sub_tlvs) {
  const std::vector<Bytes> tlvs = {capability(sub_tlvs)};
  EXPECT_EQ(encode_router_capabilities({kRouterId}, values, {}), tlvs);
  EXPECT_EQ(decode(tlvs), values);
}

TEST(MrtWire, Profile) {
  MrtCapabilities values;
  values.profiles = {{0xf9c, 221, 7, 0x1234, 0x5678}};
  expect_wire_form(values, {250, 8, 0x0f, 0x9c, 221, 7, 0x12, 0x34, 0x56, 0x78});
}

TEST(MrtWire, IneligibleLinksOfOneTopologyShareASubTlv) {
  MrtCapabilities values;
  values.ineligible_links = {{2, 0x01020304050607, 0xfffffe}, {2, 0x0200, 10}};
  expect_wire_form(values, {251,  22,   0, 2, 1, 2, 3, 4, 5, 6, 7, 0xff,
                            0xff, 0xfe, 0, 0, 0, 0, 0, 2, 0, 0, 0, 10});
}

TEST(MrtWire, NineOctetsNameEveryLinkToANeighbour) {
  MrtCapabilities values;
  values.ineligible_links = {{0, 0x01020304050600, std::nullopt}};
  expect_wire_form(values, {251, 9, 0, 0, 1, 2, 3, 4, 5, 6, 0});
}

TEST(MrtWire, TunnelEnd) {
  MrtCapabilities values;
  values.tunnels = {{0, 221, true, false}, {2, 221, false, true}};
  expect_wire_form(values, {254, 4, 0, 0, 221, 1, 254, 4, 0, 2, 221, 2});
  EXPECT_EQ(decode({capability({254, 6, 0, 0, 221, 0xfd, 9, 9, 254, 4, 0xf0, 2, 221, 2})}), values);
  EXPECT_EQ(decode({capability({254, 3, 0, 0, 221})}).rejects,
            (std::vector<MrtReject>{{MrtSubTlv::kTunnel, MrtFault::kBadLength, 3}}));
}

TEST(MrtWire, ATunnelEndThatTakesNoTurnsLacksTheFlagsThatPromiseThem) {
  MrtCapabilities values;
  values.tunnels = {{0, 221, true, false, false}, {0, 221, false, true, true}};
  expect_wire_form(values, {254, 4, 0, 0, 221, 4, 254, 4, 0, 0, 221, 2});
}

TEST(MrtWire, RoutersThatAreGivenUp) {
  MrtCapabilities values;
  values.given_up = {{0, 221, false, 0x010203040506}, {0, 221, true, GivenUp::kEveryRouter}};
  expect_wire_form(values, {254, 18, 0, 0, 221, 0x10, 1, 1, 2, 3, 4, 5, 6, 2, 0, 0, 0, 0, 0, 0});
  EXPECT_TRUE(decode({capability({254, 11, 0, 0, 221, 0x10, 3, 1, 2, 3, 4, 5, 6})}).empty());
  EXPECT_EQ(decode({capability({254, 6, 0, 0, 221, 0x10, 1, 1})}).rejects,
            (std::vector<MrtReject>{{MrtSubTlv::kTunnel, MrtFault::kBadLength, 6}}));
}

TEST(MrtWire, ConvergenceTime) {
  MrtCapabilities values;
  values.convergence_times = {{2, 200}};
  expect_wire_form(values, {252, 3, 0, 2, 200});
}

TEST(MrtWire, ColourAddresses) {
  MrtCapabilities values;
  values.addresses = {{0, 221, Colour::kRed, {false, {192, 0, 2, 1}}},
                      {2, 221, Colour::kBlue, {true, {0x20, 1, 0x0d, 0xb8}}}};
  expect_wire_form(values, {253,  8, 0,    0,    221, 0, 192, 0, 2, 1, 253, 20, 0, 2, 221, 1,
                            0x20, 1, 0x0d, 0xb8, 0,   0, 0,   0, 0, 0, 0,   0,  0, 0, 0,   0});
}

TEST(MrtWire, NothingToSayNeedsNoTlv) {
  EXPECT_TRUE(encode_router_capabilities({kRouterId}, {}, {}).empty());
}

TEST(MrtWire, ReservedFlagsAndOtherSubTlvsAreSkipped) {
  MrtCapabilities expected;
  expected.convergence_times = {{2, 9, 15}};
  EXPECT_EQ(decode({capability({19, 1, 0, 252, 3, 0xf0, 2, 9}, 0xfc)}), expected);
}

TEST(MrtWire, FloodingScopeFlagsVoidTheSubTlvs) {
  for (const std::uint8_t flags : Bytes{1, 2, 3}) {
    const MrtCapabilities result = decode({capability({252, 3, 0, 0, 9}, flags)});
    MrtCapabilities expected;
    expected.rejects = {{MrtSubTlv::kConvergence, MrtFault::kWrongScope, 3}};
    EXPECT_EQ(result, expected);
  }
}

bool length_is_valid(MrtSubTlv sub_tlv, unsigned length) {
  switch (sub_tlv) {
    case MrtSubTlv::kTunnel:
      return length >= 4;
    case MrtSubTlv::kProfile:
      return length == 8;
    case MrtSubTlv::kIneligible:
      return length == 9 || (length >= 12 && (length - 2) % 10 == 0);
    case MrtSubTlv::kConvergence:
      return length == 3;
    case MrtSubTlv::kAddress:
      break;
  }
  return length == 8 || length == 20;
}

TEST(MrtWire, EveryWrongLengthIsRejectedAndTheNextSubTlvStillCounts) {
  for (const MrtSubTlv sub_tlv : kMrtSubTlvs) {
    for (std::uint8_t length = 0; length <= 243; ++length) {
      Bytes sub_tlvs = {MrtCodePoints().type_of(sub_tlv), length};
      sub_tlvs.resize(2U + length);
      sub_tlvs.insert(sub_tlvs.end(), {252, 3, 0, 5, 77});
      const MrtCapabilities result = decode({capability(sub_tlvs)});
      std::vector<MrtReject> expected;
      if (!length_is_valid(sub_tlv, length)) {
        expected.push_back({sub_tlv, MrtFault::kBadLength, length});
      }
      ASSERT_EQ(result.rejects, expected) << +length;
      ASSERT_EQ(result.convergence_times.back(), (ConvergenceTime{5, 77}));
    }
  }
}

TEST(MrtWire, ATruncatedSubTlvSparesThoseBeforeIt) {
  MrtCapabilities expected;
  expected.convergence_times = {{0, 9}};
  expected.rejects = {{MrtSubTlv::kProfile, MrtFault::kTruncated, 8}};
  EXPECT_EQ(decode({capability({252, 3, 0, 0, 9, 250, 8, 0, 0})}), expected);
  expected.rejects[0].length = 0;
  EXPECT_EQ(decode({capability({252, 3, 0, 0, 9, 250})}), expected);
}

TEST(MrtWire, AThirdColourIsRejected) {
  MrtCapabilities expected;
  expected.rejects = {{MrtSubTlv::kAddress, MrtFault::kBadColour, 8}};
  EXPECT_EQ(decode({capability({253, 8, 0, 0, 221, 2, 192, 0, 2, 1})}), expected);
}

TEST(MrtWire, ThreeHundredLinksFillThirteenTlvs) {
  MrtCapabilities values;
  for (std::uint64_t i = 0; i < 300; ++i) {
    values.ineligible_links.push_back({0, i << 8U, 10});
  }
  const auto tlvs = encode_router_capabilities({kRouterId}, values, {});
  EXPECT_EQ(tlvs.size(), 13U);
  EXPECT_EQ(decode(tlvs), values);
}

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  template <typename Number = std::uint8_t>
  Number below(std::uint64_t limit = 256) {
    return static_cast<Number>(engine_() % limit);
  }

  Bytes octets(std::size_t count) {
    Bytes result(count);
    for (std::uint8_t& octet : result) {
      octet = below();
    }
    return result;
  }

  MrtCapabilities capabilities() {
    MrtCapabilities values;
    for (int left = below(30); left > 0; --left) {
      values.profiles.push_back({below<std::uint16_t>(4096), below(), below(),
                                 below<std::uint16_t>(65536), below<std::uint16_t>(65536)});
      values.convergence_times.push_back({below<std::uint16_t>(4096), below()});
      values.addresses.push_back({below<std::uint16_t>(4096), below(), below<Colour>(2),
                                  IpAddress::from(octets(below(2) == 0 ? 4 : 16))});
    }
    for (int left = below(100); left > 0; --left) {
      IneligibleLink link = {below<std::uint16_t>(below(20) == 0 ? 4096 : 1),
                             below<std::uint64_t>(1ULL << 56U), std::nullopt};
      if (below(20) != 0) {
        link.metric = below<std::uint32_t>(1U << 24U);
      }
      values.ineligible_links.push_back(link);
    }
    return values;
  }

 private:
  std::mt19937_64 engine_;
};

TEST(MrtWireProperty, DecodingUndoesEncodingWithAnyCodePointsAndTlvSize) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const MrtCapabilities values = random.capabilities();
    MrtCodePoints code_points;
    std::uint8_t type = random.below(250);
    for (const MrtSubTlv sub_tlv : kMrtSubTlvs) {
      code_points.set(sub_tlv, ++type);
    }
    const std::size_t max_size = 27U + random.below(255);
    MrtCapabilities result;
    for (const Bytes& tlv :
         encode_router_capabilities({kRouterId}, values, code_points, max_size)) {
      ASSERT_LE(tlv.size(), std::min(max_size, kMaxTlvValueSize)) << "seed " << seed;
      ASSERT_EQ(Bytes(tlv.begin(), tlv.begin() + 5), capability({})) << "seed " << seed;
      decode_router_capability(tlv, code_points, result);
    }
    ASSERT_EQ(result, values) << "seed " << seed;
  }
}

TEST(MrtWireProperty, WhatSurvivesDamageEncodesBackToItself) {
  std::size_t rejects = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    auto tlvs = encode_router_capabilities({kRouterId}, random.capabilities(), {});
    for (Bytes& tlv : tlvs) {
      tlv[random.below(tlv.size())] = random.below();
      tlv.resize(random.below(tlv.size() + 1));
      tlv.shrink_to_fit();
    }
    MrtCapabilities survivors = decode(tlvs);
    rejects += survivors.rejects.size();
    survivors.rejects.clear();
    ASSERT_EQ(decode(encode_router_capabilities({kRouterId}, survivors, {})), survivors)
        << "seed " << seed;
  }
  EXPECT_GT(rejects, 300U);
}

}  // namespace
}  // namespace detour::wire
