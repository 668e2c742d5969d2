// SPDX-License-Identifier: GPL-2.0-or-later
// Which LSP changes reach the MRT scheduler.
#include "mrt/island/change_filter.hpp"

#include <gtest/gtest.h>

#include "lsp_content.hpp"

namespace detour::mrt {
namespace {

constexpr std::uint64_t kFirstFragment = 0x10000;
constexpr Change kNothing = {false, false};
constexpr Change kTopology = {true, false};
constexpr Change kAdvertisements = {false, true};
constexpr Change kBoth = {true, true};
constexpr Change kNewLink = {.topology = true, .gained_link = true};

LspContent base() { return LspContent().tlv(134, {1, 1, 1, 1}).m_bit().profile({}); }

wire::Bytes wide_entry(std::uint8_t neighbor, std::uint8_t metric) {
  return {0, 0, 0, 0, 0, neighbor, 0, 0, 0, metric, 0};
}

Change change_between(const LspContent& before, const LspContent& after) {
  ChangeFilter filter({});
  filter.update(kFirstFragment, false, before.view());
  return filter.update(kFirstFragment, false, after.view());
}

TEST(MrtChangeFilter, RefreshesPrefixesAndNamesAreNoChange) {
  EXPECT_EQ(change_between(base(), base()), kNothing);
  EXPECT_EQ(change_between(base(), base().tlv(135, {0, 0, 0, 1, 8, 10})), kNothing);
  EXPECT_EQ(change_between(base(), base().tlv(132, {10, 0, 0, 1}).tlv(137, {'r'})), kNothing);
  EXPECT_EQ(change_between(base().tlv(229, {0, 2}), base().tlv(229, {0x40, 2})), kNothing);
}

TEST(MrtChangeFilter, TheOrderAndSubTlvsOfLinksAreNoChange) {
  EXPECT_EQ(change_between(base().tlv(22, wide_entry(2, 10)).tlv(22, wide_entry(3, 20)),
                           base().tlv(22, {0, 0, 0, 0, 0, 3, 0, 0, 0, 20, 2,  99,
                                           0, 0, 0, 0, 0, 0, 2, 0, 0, 0,  10, 0})),
            kNothing);
}

TEST(MrtChangeFilter, LinksMetricsAndRouterIdsAreTopology) {
  const LspContent linked = base().tlv(22, wide_entry(2, 10));
  EXPECT_EQ(change_between(base(), linked), kNewLink);
  EXPECT_EQ(change_between(linked, base().tlv(22, wide_entry(2, 11))), kTopology);
  EXPECT_EQ(change_between(linked, LspContent(linked).tlv(22, wide_entry(2, 10))), kNewLink);
  EXPECT_EQ(change_between(base(), base().tlv(222, {0, 2, 0, 0, 0, 0, 0, 2, 0, 0, 0, 9, 0})),
            kNewLink);
  EXPECT_EQ(change_between(base(), base().tlv(2, {0, 9, 0x80, 0x80, 0x80, 0, 0, 0, 0, 0, 2, 0})),
            kNewLink);
  EXPECT_EQ(change_between(base(), base().tlv(129, {0xcc})), kTopology);
  for (const std::uint8_t type : wire::Bytes{132, 134, 242}) {
    EXPECT_EQ(change_between(LspContent().tlv(type, {1, 1, 1, 1, 0}),
                             LspContent().tlv(type, {1, 1, 1, 2, 0})),
              kTopology);
  }
}

TEST(MrtChangeFilter, OnlySomeSubTlvsShapeTheIsland) {
  EXPECT_EQ(change_between(base(), base().profile({0, 221})), kBoth);
  EXPECT_EQ(change_between(base(), base().ineligible({0, 0x200, 10})), kBoth);
  EXPECT_EQ(change_between(base(), base().m_bit(2)), kBoth);
  EXPECT_EQ(change_between(base(), base().convergence({0, 9})), kAdvertisements);
  EXPECT_EQ(change_between(base(), base().address({})), kAdvertisements);
  EXPECT_EQ(change_between(base(), base().tlv(242, {0, 0, 0, 1, 0, 250, 0})), kAdvertisements);
}

TEST(MrtChangeFilter, ALostLinkOrARepairGivenUpIsUrgent) {
  const LspContent linked = base().tlv(22, wide_entry(2, 10));
  EXPECT_EQ(change_between(linked, base()), (Change{.topology = true, .lost_link = true}));
  const wire::Bytes given_up{0, 0, 0, 1, 0, 254, 11, 0, 0, 221, 0x10, 1, 0, 0, 0, 0, 0, 2};
  EXPECT_EQ(change_between(base(), base().tlv(242, given_up)),
            (Change{.advertisements = true, .given_up = true}));
}

TEST(MrtChangeFilter, FragmentZeroMattersByItself) {
  ChangeFilter filter({});
  EXPECT_EQ(filter.update(kFirstFragment, false, {}), kBoth);
  EXPECT_EQ(filter.update(kFirstFragment, true, {}), kTopology);
  EXPECT_EQ(filter.update(kFirstFragment + 1, true, {}), kNothing);
  EXPECT_EQ(filter.remove(kFirstFragment + 1), kNothing);
  EXPECT_EQ(filter.remove(kFirstFragment), kBoth);
  EXPECT_EQ(filter.remove(kFirstFragment), kNothing);
}

}  // namespace
}  // namespace detour::mrt
