// SPDX-License-Identifier: GPL-2.0-or-later
// Automatic drains, budgets and the order of SPF runs, on a clock of the test's own.
#include <gtest/gtest.h>

#include "common/budget.hpp"
#include "reverse_metric/automatic.hpp"
#include "reverse_metric/spf_order.hpp"

namespace detour::reverse_metric {
namespace {

using namespace std::chrono_literals;

Time at(int second) { return Time{} + std::chrono::seconds(second); }

class AutomaticTest : public testing::Test {
 protected:
  std::optional<Source> source_at(int second) {
    const auto drain = drains.advance(settings, at(second)).drain;
    return drain ? std::optional(drain->source) : std::nullopt;
  }
  void come_up(int link, int adjacency) {
    drains.link_came_up(at(link));
    drains.adjacency_came_up(settings, at(adjacency));
  }

  AutomaticDrains drains;
  AutomaticSettings settings;
};

TEST_F(AutomaticTest, AWindowOutlastsUnpluggingAndEndsOnTime) {
  come_up(0, 1);
  drains.open_window(at(100));
  drains.link_went_down();
  come_up(50, 51);
  EXPECT_EQ(drains.advance(settings, at(99)).look_again, at(100));
  EXPECT_EQ(source_at(99), Source::kDrain);
  EXPECT_EQ(source_at(100), std::nullopt);
}

TEST_F(AutomaticTest, LinkUpCountsFromTheFirstAdjacencyOfEachLinkUp) {
  settings.on_link_up = 10s;
  EXPECT_EQ(source_at(0), std::nullopt);
  drains.link_came_up(at(0));
  EXPECT_EQ(source_at(500), Source::kLinkUp);
  drains.adjacency_came_up(settings, at(500));
  drains.adjacency_came_up(settings, at(508));
  EXPECT_EQ(source_at(509), Source::kLinkUp);
  EXPECT_EQ(source_at(510), std::nullopt);
  drains.link_went_down();
  come_up(600, 601);
  EXPECT_EQ(source_at(602), Source::kLinkUp);
}

TEST_F(AutomaticTest, ConfiguringLinkUpLeavesARunningLinkAlone) {
  come_up(0, 1);
  settings.on_link_up = 600s;
  EXPECT_EQ(source_at(2), std::nullopt);
}

TEST_F(AutomaticTest, LdpSyncEndsWithSyncOrTheHoldDownAndReturnsWithItsLoss) {
  settings.ldp_sync = true;
  come_up(0, 5);
  EXPECT_EQ(source_at(1000), Source::kLdpSync);
  drains.ldp_reported(true, at(1000));
  EXPECT_EQ(source_at(1001), std::nullopt);

  settings.ldp_hold_down = 30s;
  drains.ldp_reported(false, at(2000));
  drains.ldp_reported(false, at(2020));
  EXPECT_EQ(source_at(2029), Source::kLdpSync);
  EXPECT_EQ(source_at(2030), std::nullopt);
  EXPECT_EQ(drains.advance(settings, at(2031)).look_again, std::nullopt);
}

TEST_F(AutomaticTest, ConfiguringLdpSyncOnARunningLinkWaitsForLdpsAnswer) {
  come_up(0, 1);
  settings.ldp_sync = true;
  drains.ldp_sync_was_configured(at(100));
  EXPECT_EQ(source_at(100), std::nullopt);
  EXPECT_EQ(source_at(101), Source::kLdpSync);
}

TEST(Budget, AllowsItsLimitInAnyMinute) {
  Budget<2> budget;
  EXPECT_TRUE(budget.spend(at(0)));
  EXPECT_TRUE(budget.spend(at(30)));
  EXPECT_FALSE(budget.spend(at(59)));
  EXPECT_TRUE(budget.spend(at(60)));
  EXPECT_FALSE(budget.spend(at(89)));
  EXPECT_EQ(budget.next_free(), at(90));
}

TEST(SpfOrder, TheLinksEndsMoveLastOnARiseAndFirstOnAFall) {
  EXPECT_EQ(spf_delay(0, true), 32ms);
  EXPECT_EQ(spf_delay(1, true), 24ms);
  EXPECT_EQ(spf_delay(40, true), 0ms);
  EXPECT_EQ(spf_delay(0, false), 0ms);
  EXPECT_EQ(spf_delay(40, false), 32ms);
}

}  // namespace
}  // namespace detour::reverse_metric
