// SPDX-License-Identifier: GPL-2.0-or-later
// Each route's repair: on random networks under the judge, and the rules for choosing among them.
#include <gtest/gtest.h>

#include "core/fast_reroute/repair_judge.hpp"
#include "core/mrt/forwarding/own_links.hpp"

namespace detour::mrt::test {
namespace {

// On a LAN, the way round the next router may need the LAN, and the one standby protects the link.
TEST(Repairs, DeliverWhatTheyClaimAndMissNoPathInTheIsland) {
  std::size_t delivered = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    for (const RepairCase& one : judge_repairs(random_network(seed))) {
      const bool is_owed = one.has_island_path && !(one.of_router && one.crosses_lan);
      ASSERT_TRUE(one.is_delivered || !(one.is_claimed || is_owed))
          << "seed " << seed << ", router " << to_string(one.source);
      delivered += one.is_delivered && !one.has_lfa ? 1 : 0;
    }
  }
  EXPECT_GT(delivered, 1000U);
}

// 1 -- 2 -- 3 has the prefix. 4 reaches it through 2, and 5 by a long link of its own.
class Choice : public testing::Test {
 protected:
  Repair choose(std::optional<std::uint64_t> lfa, bool unwraps = true) {
    const ColourPaths::Inputs own = inputs_of(network_, router(1));
    const auto hop_to = [&](std::uint64_t neighbor) {
      for (const mrt::Link& link : own_links(network_, router(1))) {
        if (link.id.neighbor == router(neighbor)) {
          return std::vector<OrdinaryHop>{{{link.id, *link.ipv4_gateway}}};
        }
      }
      return std::vector<OrdinaryHop>();
    };
    const auto address = unwraps ? std::optional(wire::IpAddress{}) : std::nullopt;
    RepairTable table({std::make_shared<const Avoidance>(own.trees), own.bindings,
                       attach_prefixes(*own.trees, {{numbered_prefix(1), 0, router(3)}}, {}),
                       std::vector<RepairTable::TunnelEnds>(5, {address, address})});
    return *table.find(numbered_prefix(1), std::make_shared<const OrdinaryHops>(
                                               OrdinaryHops{hop_to(2), hop_to(lfa.value_or(0))}));
  }

  Network network_{{{router(1), router(2)},
                    {router(2), router(3)},
                    {router(1), router(4)},
                    {router(4), router(2)},
                    {router(1), router(5)},
                    {router(5), router(3), 25, 25}}};
};

TEST_F(Choice, AnLfaThatCrossesTheNextRouterGivesWay) {
  const Repair repair = choose(4);
  EXPECT_EQ(repair.kind, RepairKind::kTunnel);
  EXPECT_EQ(repair.protects, Protects::kNode);
  EXPECT_EQ(repair.router, router(3));
}

TEST_F(Choice, AnLfaThatAvoidsItIsKept) {
  EXPECT_EQ(choose(5), (Repair{RepairKind::kLfa, Protects::kNode}));
}

TEST_F(Choice, AnLfaIsKeptWhereTheTreesDoNoBetter) {
  network_.ineligible = {{router(5), router(3)}};
  EXPECT_EQ(choose(4), (Repair{RepairKind::kLfa, Protects::kLink}));
}

TEST_F(Choice, NoTunnelGoesToARouterThatDoesNotUnwrap) {
  EXPECT_EQ(choose(std::nullopt, false),
            (Repair{RepairKind::kNoTunnelEnd, Protects::kNothing, router(3)}));
}

}  // namespace
}  // namespace detour::mrt::test
