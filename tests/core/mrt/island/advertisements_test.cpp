// SPDX-License-Identifier: GPL-2.0-or-later
// Which of a router's MRT sub-TLVs count, and what the operator is told about the others.
#include "mrt/island/advertisements.hpp"

#include <gtest/gtest.h>

#include "lsp_content.hpp"

namespace detour::mrt {
namespace {

using topology::NodeId;
using Profiles = std::vector<wire::MrtProfile>;
using Reasons = std::vector<std::string>;

bool every_router(NodeId /*router*/) { return true; }

Advertisements read(const std::vector<LspContent>& fragments) {
  AdvertisementsReader reader({});
  std::uint8_t number = 0;
  for (const LspContent& fragment : fragments) {
    reader.add_fragment(NodeId::of_system(1), number++, fragment.view());
  }
  return std::move(reader).finish();
}

Profiles profiles(const Advertisements& all) {
  return {all[0].profiles.begin(), all[0].profiles.end()};
}

Reasons reasons(const Advertisements& all) {
  Reasons result;
  for (const Ignored& ignored : all[0].ignored) {
    result.push_back(explain(ignored));
  }
  return result;
}

wire::ColourAddress ipv4(wire::Colour colour, std::uint8_t first, std::uint8_t last) {
  return {0, 221, colour, {false, {first, 0, 0, last}}};
}

TEST(MrtAdvertisements, ALoneMBitMeansTheDefaultProfileInThatTopology) {
  const auto all = read({LspContent().m_bit(2).m_bit(0).tlv(229, {0, 3}).profile({2, 221, 5})});
  EXPECT_EQ(profiles(all), (Profiles{{0, 0, 128}, {2, 221, 5}}));
  EXPECT_EQ(all.ignored_count(), 0U);
}

TEST(MrtAdvertisements, SubTlvsCountInAnyFragmentButTheMBitOnlyInTheFirst) {
  const auto all = read({LspContent().m_bit(0), LspContent().m_bit(2).profile({2, 221, 5}),
                         LspContent().profile({0, 221, 6})});
  EXPECT_EQ(profiles(all), (Profiles{{0, 221, 6}}));
  EXPECT_EQ(reasons(all), Reasons{"no M-bit for topology 2"});
}

TEST(MrtAdvertisements, WithoutTheMBitEveryKindIsIgnored) {
  const auto all = read({LspContent()
                             .profile({})
                             .ineligible({0, 0x200, 10})
                             .convergence({0, 200})
                             .address(ipv4(wire::Colour::kRed, 10, 1))});
  EXPECT_EQ(reasons(all), Reasons(4, "no M-bit for topology 0"));
  EXPECT_TRUE(all[0].profiles.empty() && all[0].ineligible_links.empty() &&
              all[0].addresses.empty());
  EXPECT_EQ(all.largest_convergence_ms(0, every_router), 0);
}

TEST(MrtAdvertisements, PseudonodesAndRoutersWithoutFragmentZeroAreSkipped) {
  LspContent content;
  content.m_bit().profile({0, 7});
  AdvertisementsReader reader({});
  reader.add_fragment(NodeId::of_system(1), 0, LspContent().m_bit().view());
  reader.add_fragment(NodeId::of_system(1, 1), 0, content.view());
  reader.add_fragment(NodeId::of_system(2), 1, content.view());
  const Advertisements all = std::move(reader).finish();
  ASSERT_EQ(all.size(), 1U);
  EXPECT_EQ(profiles(all), Profiles{{}});
}

TEST(MrtAdvertisements, TheRouterIdComesFromTheBestSourceAndNeverFromALeakedTlv) {
  LspContent content;
  EXPECT_EQ(read({content.tlv(242, {0, 0, 0, 9, 1})})[0].router_id, 0U);
  EXPECT_EQ(read({content.tlv(132, {0, 0, 0, 1, 0, 0, 0, 8})})[0].router_id, 1U);
  EXPECT_EQ(read({content.tlv(242, {0, 0, 0, 2, 0}).tlv(242, {0, 0, 0, 7, 0})})[0].router_id, 2U);
  EXPECT_EQ(read({content, LspContent().tlv(134, {0, 0, 0, 3})})[0].router_id, 3U);
}

TEST(MrtAdvertisements, AMalformedProfileLeavesTheMBitAndTheRest) {
  const auto all =
      read({LspContent().m_bit().tlv(242, {0, 0, 0, 1, 0, 250, 1, 0}).convergence({0, 40})});
  EXPECT_EQ(profiles(all), Profiles{{}});
  EXPECT_EQ(reasons(all), Reasons{"length 1 is not valid"});
  EXPECT_EQ(all.largest_convergence_ms(0, every_router), 40);
}

TEST(MrtAdvertisements, OverlappingMtIdsVoidBothProfilesAndNoOther) {
  const auto all = read(
      {LspContent().m_bit().profile({0, 0}).profile({0, 9, 128, 100, 3947}).profile({0, 221})});
  EXPECT_EQ(profiles(all), (Profiles{{0, 221}}));
  EXPECT_EQ(
      reasons(all),
      (Reasons{
          "profile 0 in topology 0: LDP MT-ID 3947 overlaps with another profile or topology",
          "profile 9 in topology 0: LDP MT-ID 3947 overlaps with another profile or topology"}));
}

TEST(MrtAdvertisements, AConflictingProfileDoesNotFallBackToTheDefault) {
  const auto all = read({LspContent().m_bit().profile({0, 0, 128, 3947, 0})});
  EXPECT_EQ(profiles(all), Profiles{});
  EXPECT_EQ(reasons(all), Reasons{"profile 0 in topology 0: red and blue both use LDP MT-ID 3947"});
}

TEST(MrtAdvertisements, ACopyIsNoConflictButASecondPriorityIs) {
  EXPECT_EQ(profiles(read({LspContent().m_bit().profile({}), LspContent().profile({})})),
            Profiles{{}});
  const auto all = read({LspContent().m_bit().profile({0, 221, 1}).profile({0, 221, 2})});
  EXPECT_EQ(profiles(all), Profiles{});
  EXPECT_EQ(all.ignored_count(), 2U);
}

TEST(MrtAdvertisements, TheLargestConvergenceTimeIsPerTopology) {
  const auto all =
      read({LspContent().m_bit(0).m_bit(2).convergence({0, 30}).convergence({0, 7}).convergence(
          {2, 99})});
  EXPECT_EQ(all.largest_convergence_ms(0, every_router), 30);
  EXPECT_EQ(all.largest_convergence_ms(2, every_router), 99);
}

TEST(MrtAdvertisements, ConflictingAddressesAreSetAside) {
  const auto red = wire::Colour::kRed;
  const auto blue = wire::Colour::kBlue;
  auto all = read({LspContent().m_bit().address(ipv4(red, 10, 1)).address(ipv4(blue, 10, 1))});
  EXPECT_EQ(reasons(all), Reasons(2, "10.0.0.1 is both red and blue"));

  all = read({LspContent()
                  .m_bit()
                  .address(ipv4(red, 10, 1))
                  .address(ipv4(blue, 10, 3))
                  .address(ipv4(blue, 224, 5))
                  .address(ipv4(red, 10, 2))});
  EXPECT_EQ(reasons(all), (Reasons{"224.0.0.5 is not a routable unicast address",
                                   "10.0.0.1 is one of several addresses for one colour",
                                   "10.0.0.2 is one of several addresses for one colour"}));
  ASSERT_EQ(all[0].addresses.size(), 1U);
  EXPECT_EQ(all[0].addresses[0], ipv4(blue, 10, 3));
}

TEST(MrtAdvertisements, OnlyRoutableUnicastAddressesAreUsable) {
  const std::vector<wire::IpAddress> unusable = {
      {false, {}},         {false, {127, 0, 0, 1}},
      {false, {169, 254}}, {false, {239, 1, 1, 1}},
      {true, {}},          {false, {255, 255, 255, 255}},
      {true, {0xff, 2}},   {true, {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1}},
      {true, {0xfe, 0xbf}}};
  for (const wire::IpAddress& address : unusable) {
    EXPECT_FALSE(is_routable_unicast(address)) << testing::PrintToString(address.octets);
  }
  EXPECT_TRUE(is_routable_unicast({false, {169, 253, 0, 1}}));
  EXPECT_TRUE(is_routable_unicast({true, {0xfd}}));
}

}  // namespace
}  // namespace detour::mrt
