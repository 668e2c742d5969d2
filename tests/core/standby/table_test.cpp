// SPDX-License-Identifier: GPL-2.0-or-later
// Which routes the zebra module keeps in the kernel, and for how long.
#include "standby/table.hpp"

#include <gtest/gtest.h>

namespace detour::standby {
namespace {

using namespace std::chrono_literals;
using Kernel = std::map<Slot, Hops>;

const Prefix kPrefix{false, {10}, 8};

class Standby : public testing::Test {
 protected:
  void change(int interface, HopState state) {
    states_[interface] = state;
    review();
  }
  void review() {
    table_.review();
    EXPECT_TRUE(table_.catch_up(10));
  }
  void look_at(std::chrono::seconds time, Reach reach) {
    reach_ = reach;
    table_.expire_orphans(Time(time));
  }
  void orphan() {
    table_.set(kPrefix, {.primaries = {{1}}, .backups = {{2}}, .resolved_from = {{}}});
    change(1, HopState::kDropped);
    table_.lose(kPrefix, false);
  }

  std::map<int, HopState> states_;
  Kernel kernel_;
  Reach reach_ = Reach::kReachable;
  Table table_{{[this](const Hop& hop) { return states_[hop.interface]; },
                [this](const Gateway&) { return reach_; },
                [this](const RouteChange& change) {
                  EXPECT_EQ(change.is_new, !kernel_.contains(change.slot) && !change.hops.empty());
                  kernel_[change.slot] = change.hops;
                  std::erase_if(kernel_, [](const auto& route) { return route.second.empty(); });
                }}};
  const Kernel on_standby_{{Slot::kStandby, {{2}}}};
};

TEST_F(Standby, OutlivesItsNextHopButNotItsPrefix) {
  table_.set(kPrefix, {{{1}}, {{2}}});
  change(1, HopState::kDropped);
  table_.lose(kPrefix, true);
  EXPECT_EQ(kernel_, on_standby_);
  table_.lose(kPrefix, false);
  EXPECT_EQ(kernel_, Kernel{});
}

TEST_F(Standby, GoesWithARouteThatIsRefusedThoughItsLinkIsUp) {
  table_.set(kPrefix, {{{1}}, {{2}}});
  table_.lose(kPrefix, true);
  EXPECT_EQ(kernel_, Kernel{});
}

TEST_F(Standby, FollowsItsOwnLink) {
  table_.set(kPrefix, {{{1}}, {{2}}});
  change(2, HopState::kDropped);
  EXPECT_EQ(kernel_, Kernel{});
  change(2, HopState::kAlive);
  EXPECT_EQ(kernel_, on_standby_);
}

TEST_F(Standby, OverridesWhatTheKernelStillUses) {
  table_.set(kPrefix, {{{1}, {3}}, {{2}}});
  change(1, HopState::kDead);
  EXPECT_EQ(kernel_.at(Slot::kOverride), Hops{{3}});
  change(3, HopState::kDead);
  EXPECT_EQ(kernel_.at(Slot::kOverride), Hops{{2}});
  table_.set(kPrefix, {{{2}}});
  EXPECT_EQ(kernel_, Kernel{});
}

TEST_F(Standby, OverridesAnOlderRouteUntilTheKernelTakesTheNewOne) {
  table_.set(kPrefix, {.primaries = {{1}}, .backups = {{2}}, .is_refused = true});
  EXPECT_EQ(kernel_.at(Slot::kOverride), Hops{{2}});
  table_.set(kPrefix, {{{1}}, {{2}}});
  EXPECT_EQ(kernel_, on_standby_);
}

TEST_F(Standby, ARecursiveRouteStaysUntilItsGatewayHasBeenBackAWhile) {
  orphan();
  look_at(100s, Reach::kOnStandby);
  look_at(200s, Reach::kReachable);
  look_at(204s, Reach::kReachable);
  EXPECT_EQ(kernel_, on_standby_);
  look_at(205s, Reach::kReachable);
  EXPECT_EQ(kernel_, Kernel{});
  EXPECT_FALSE(table_.has_orphans());
}

TEST_F(Standby, AlsoWhileItStillLeadsToTheDeadNextHop) {
  orphan();
  table_.set(kPrefix, {.primaries = {{1}}, .resolved_from = {{}}});
  EXPECT_EQ(kernel_, on_standby_);
}

TEST_F(Standby, OrUntilItsGatewayIsGone) {
  orphan();
  look_at(0s, Reach::kGone);
  EXPECT_EQ(kernel_, Kernel{});
}

TEST_F(Standby, GoesWithItsGatewayBeforeItsOwnerWithdrawsIt) {
  table_.set(kPrefix, {.primaries = {{1}}, .backups = {{2}}, .resolved_from = {{0, {}, 32}}});
  reach_ = Reach::kGone;
  change(1, HopState::kDropped);
  EXPECT_EQ(kernel_, Kernel{});
  table_.refresh(kPrefix, {.primaries = {{1}}, .backups = {{3}}, .resolved_from = {{0, {}, 0}}});
  EXPECT_EQ(kernel_, Kernel{}) << "the default route's standby is not for it";
  reach_ = Reach::kOnStandby;
  review();
  EXPECT_EQ(kernel_, on_standby_);
}

TEST_F(Standby, ComesBackWhenSomeoneRemovesIt) {
  table_.set(kPrefix, {{{1}}, {{2}}});
  kernel_.clear();
  table_.note_missing(kPrefix, Slot::kStandby);
  EXPECT_FALSE(table_.is_in_kernel(kPrefix, Slot::kStandby));
  table_.retry();
  EXPECT_TRUE(table_.catch_up(10));
  EXPECT_EQ(kernel_, on_standby_);
  EXPECT_TRUE(table_.is_in_kernel(kPrefix, Slot::kStandby));
}

TEST(StandbyTable, CatchesUpInSlicesWithTheIgpsRoutesFirst) {
  HopState state = HopState::kAlive;
  std::vector<int> sent;
  Table table({[&](const Hop& hop) { return hop.interface == 1 ? state : HopState::kAlive; },
               [](const Gateway&) { return Reach::kReachable; },
               [&](const RouteChange& change) { sent.push_back(change.prefix.address[0]); }});
  for (std::uint8_t number = 1; number <= 4; ++number) {
    table.set({false, {number}, 8}, {.primaries = {{1}},
                                     .backups = {{2}},
                                     .resolved_from = std::vector<Gateway>(number < 4 ? 1 : 0)});
  }
  sent.clear();
  state = HopState::kDead;
  table.review();
  EXPECT_FALSE(table.catch_up(2));
  EXPECT_EQ(sent, (std::vector{4, 1}));
  EXPECT_TRUE(table.catch_up(3));
  EXPECT_EQ(sent, (std::vector{4, 1, 2, 3}));
}

TEST_F(Standby, AnExitThatFailsLeavesADeadEnd) {
  table_.set(kPrefix, {.primaries = {{1}}, .exits = {{2}}});
  EXPECT_EQ(kernel_.at(Slot::kExit), Hops{{2}});
  change(2, HopState::kDropped);
  EXPECT_EQ(kernel_, (Kernel{{Slot::kDeadEnd, Hops(1)}}));
}

TEST(Protection, ARecursiveRouteKeepsItsOwnLabelsInnermost) {
  Protection route;
  inherit(route, {.backups = {{2, {}, {16001, 16002}}}}, {30});
  EXPECT_EQ(route.backups, (Hops{{2, {}, {16001, 16002, 30}}}));
}

}  // namespace
}  // namespace detour::standby
