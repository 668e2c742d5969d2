// SPDX-License-Identifier: GPL-2.0-or-later
// When ordinary routes move: the facts of their paths, their turns, and what makes one go early.
#include "fast_reroute/ordinary_routes.hpp"

#include <gtest/gtest.h>

#include "core/mrt/trees/network.hpp"
#include "fast_reroute/turns.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::mrt::test {

using namespace fast_reroute;

namespace {

using namespace std::chrono_literals;

constexpr Time kStart{1h};

TEST(ShortestPaths, CountTheLongestPathAndFindTheFirstMarkedRouterOfEach) {
  ShortestPaths paths([](NodeId id) { return id >= router(7); });
  const auto add = [&](NodeId id, std::vector<std::uint32_t> parents) {
    return paths.add_node(id, parents);
  };
  const auto root = add(router(1), {});
  const auto near = add(router(7), {root});
  const auto far = add(router(8), {add(lan(2), {add(router(2), {root})})});
  const auto behind = add(router(9), {near, far});
  paths.add_prefix(numbered_prefix(2), std::vector{add(router(3), {behind})});
  paths.add_prefix(numbered_prefix(1), std::vector{near});
  paths.finish();

  EXPECT_EQ(paths.find(numbered_prefix(1))->routers_ahead, 1);
  EXPECT_EQ(paths.find(numbered_prefix(1))->marked, nullptr);
  EXPECT_EQ(paths.find(numbered_prefix(2))->routers_ahead, 4);
  EXPECT_EQ(*paths.find(numbered_prefix(2))->marked, (std::vector{router(7), router(8)}));
  EXPECT_EQ(paths.find(numbered_prefix(3)), nullptr);
}

TEST(Turns, ADoubtLastsFiveSecondsFromTheLastChange) {
  Turns turns;
  turns.note_change(kStart, 1s);
  EXPECT_FALSE(turns.advance(kStart + 1100ms, true, 0ms));
  EXPECT_EQ(turns.turn(1), Time::max());
  EXPECT_TRUE(turns.advance(kStart + 5s, true, 0ms));
  EXPECT_EQ(turns.turn(3), kStart + 5300ms);
}

TEST(Turns, AHalfNoticedFailureOrANewRouterIsADoubt) {
  const auto picture = [](const std::vector<Link>& links,
                          std::vector<topology::OneWayEntry> one_way = {}) {
    Network network{links};
    network.links.push_back({router(3), router(9)});
    return Picture(*network.topology(), std::move(one_way), router(1));
  };
  const std::vector<Link> pair{{router(1), router(2)}};
  const std::vector<Link> path{{router(1), router(2)}, {router(2), router(3)}};
  const topology::OneWayEntry stale{router(3), router(1)};
  EXPECT_TRUE(is_in_doubt(picture(path), picture(path, {stale})));
  EXPECT_FALSE(is_in_doubt(picture(path, {stale}), picture(path, {stale})));
  EXPECT_FALSE(is_in_doubt(picture(path), picture(pair, {stale}))) << "all have dropped it";
  EXPECT_TRUE(is_in_doubt(picture(pair), picture(path)));
  EXPECT_FALSE(is_in_doubt(picture({}), picture(path))) << "this router was alone";
}

class Moving : public testing::Test, public Surroundings {
 protected:
  using Sent = std::vector<int>;  // The interface of each route that went to zebra; 0 withdraws.

  void SetUp() override {
    reach_through({2, 9, 3});
    route_over(1);
    ASSERT_EQ(at(-1s), Sent{1});
    turns_.note_change(kStart, 1s);
  }

  // Router 9 is an outsider.
  void reach_through(const std::vector<int>& routers) {
    paths_ = ShortestPaths([](NodeId id) { return id == router(9); });
    std::uint32_t last = paths_.add_node(router(1), {});
    for (const int number : routers) {
      last = paths_.add_node(router(number), std::vector{last});
    }
    paths_.add_prefix(numbered_prefix(1), std::vector{last});
    paths_.finish();
  }

  void route_over(int interface, std::uint32_t metric = 10) {
    OrdinaryHops hops;
    hops.primaries.resize(interface != 0 ? 1 : 0, {{{router(2), interface}, {}}});
    routes_.set(numbered_prefix(1), hops, metric);
  }

  Sent at(std::chrono::milliseconds time) {
    Sent sent;
    turns_.advance(kStart + time, false, 0ms);
    routes_.update(
        kStart + time,
        {[&](int, bool) -> Surroundings& { return *this; },
         [&](const Gateway& gateway) { return gateway.link.interface == lost_; },
         [&](const topology::Prefix&, const OrdinaryRoute& route) {
           return cover_of(*route.hops, *route.repair, evidence_);
         },
         [&](const topology::Prefix&, const OrdinaryRoute& route) {
           sent.push_back(route.hops ? route.hops->primaries[0].gateway.link.interface : 0);
           metric_ = route.metric;
         }});
    return sent;
  }

  const ShortestPaths& paths() override { return paths_; }
  const std::vector<NodeId>& outsiders() override { return outsiders_; }
  const Homes& homes() override { return homes_; }
  const GivenUpRouters& given_up() override { return given_up_; }
  void give_up(NodeId id) override { given_up_.add(id); }
  Time turn(int routers_ahead) override { return turns_.turn(routers_ahead); }
  bool sends_through_us(NodeId outsider, const topology::Prefix& /*prefix*/) override {
    return outsider == overtaker_;
  }
  std::shared_ptr<const Repair> repair(
      const topology::Prefix& /*prefix*/,
      const std::shared_ptr<const OrdinaryHops>& /*hops*/) override {
    return std::make_shared<const Repair>(repair_);
  }

  OrdinaryRoutes routes_;
  Turns turns_;
  ShortestPaths paths_{nullptr};
  std::vector<NodeId> outsiders_{router(8), router(9)};
  Homes homes_{{{numbered_prefix(1), 0, router(4)}, {numbered_prefix(1), 0, router(3)}}};
  GivenUpRouters given_up_;
  Repair repair_{RepairKind::kTunnel, Protects::kLink, router(3)};
  Evidence evidence_{wire::kRouteHasStandby, true};
  int lost_ = 0;
  NodeId overtaker_;
  std::uint32_t metric_ = 0;
};

TEST_F(Moving, ARouteWaitsForTheHoldAndForEachRouterAhead) {
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{});
  EXPECT_EQ(at(1299ms), Sent{});
  EXPECT_EQ(routes_.held().size(), 1U);
  EXPECT_EQ(at(1300ms), Sent{2});
  route_over(3);
  EXPECT_EQ(at(1301ms), Sent{3}) << "a change of prefixes alone waits for nothing";
}

TEST_F(Moving, ARouteThatSpfReachesButHasNoNextHopForWaitsForTheHold) {
  route_over(0);
  EXPECT_EQ(at(999ms), Sent{});
  EXPECT_EQ(at(1000ms), Sent{0});
}

TEST_F(Moving, AWithdrawalDoesNotWaitAndNorDoesTheReturn) {
  paths_ = ShortestPaths(nullptr);
  route_over(0);
  EXPECT_EQ(at(0ms), Sent{0});
  EXPECT_TRUE(routes_.all().empty());
  route_over(2);
  EXPECT_EQ(at(1ms), Sent{2});
}

TEST_F(Moving, ARouteThatMovedOutOfTurnFollowsSpfUntilTheHoldEnds) {
  overtaker_ = router(9);
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{2});
  overtaker_ = {};
  route_over(3);
  EXPECT_EQ(at(1ms), Sent{3});
  EXPECT_TRUE(routes_.is_any_out_of_turn());
  EXPECT_EQ(at(1s), Sent{});
  EXPECT_FALSE(routes_.is_any_out_of_turn());
  turns_.note_change(kStart + 1001ms, 1s);
  route_over(4);
  EXPECT_EQ(at(1001ms), Sent{});
}

TEST_F(Moving, ARouteWaitsOnItsRepairUntilProbesStopComingThrough) {
  lost_ = 1;
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{});
  EXPECT_TRUE(routes_.tunnels().begin()->second.is_in_use);
  EXPECT_EQ(routes_.casualties().begin()->second.newly_unrepaired, 0U);
  evidence_.is_tunnel_proved = false;
  EXPECT_EQ(at(80ms), Sent{2});
  EXPECT_EQ(given_up_.named(), std::set{router(3)});
  EXPECT_EQ(routes_.casualties().begin()->second.newly_affected, 0U);
  EXPECT_EQ(routes_.casualties().begin()->second.newly_unrepaired, 1U);
}

TEST_F(Moving, NotOnAStandbyThatTheKernelLacks) {
  evidence_.route_facts = 0;
  lost_ = 1;
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{2});
}

TEST_F(Moving, NorOnARepairOfTheLinkWhenTheNextRouterHasGone) {
  lost_ = 1;
  reach_through({5, 3});
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{2});
}

TEST_F(Moving, ARouteThatZebraDoesNotUseGivesNobodyUp) {
  evidence_ = {wire::kRouteIsUnused, false};
  lost_ = 1;
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{});
  EXPECT_TRUE(given_up_.named().empty());
}

TEST_F(Moving, ARouteMovesWhenAnotherRouterGivesUpOneOfItsHomes) {
  route_over(2);
  given_up_.add(router(5));
  EXPECT_EQ(at(0ms), Sent{});
  given_up_.add(router(4));
  EXPECT_EQ(at(1ms), Sent{2});
}

TEST_F(Moving, OrWhenOneOfThemWithdrawsIt) {
  route_over(2);
  std::vector<topology::AdvertisedPrefix> more = homes_.all();
  more.push_back({numbered_prefix(1), 0, router(5)});
  homes_ = Homes(more);
  EXPECT_EQ(at(0ms), Sent{});
  homes_ = Homes({more.front()});
  EXPECT_EQ(at(1ms), Sent{2});
}

TEST_F(Moving, AMetricThatRisesGoesAtOnceWithTheOldNextHop) {
  route_over(2, 50);
  EXPECT_EQ(at(0ms), Sent{1});
  EXPECT_EQ(metric_, 50U);
  EXPECT_EQ(at(1ms), Sent{});
}

TEST_F(Moving, OneThatFallsWaitsUnlessAnOutsiderSendsThroughUs) {
  route_over(1, 5);
  EXPECT_EQ(at(0ms), Sent{});
  overtaker_ = router(8);
  EXPECT_EQ(at(1ms), Sent{1});
  EXPECT_EQ(metric_, 5U);
}

TEST(GivenUpRouters, TooManyForAnLspBecomeAll) {
  GivenUpRouters routers;
  for (int number = 1; number <= static_cast<int>(GivenUpRouters::kMostNamed); ++number) {
    EXPECT_TRUE(routers.add(router(number)));
  }
  EXPECT_FALSE(routers.contains(router(100)));
  EXPECT_TRUE(routers.add(router(99)));
  EXPECT_EQ(routers.named(), std::set{GivenUpRouters::kEveryRouter});
  EXPECT_FALSE(routers.add(router(100)));
}

TEST_F(Moving, ChurnHoldsNoRouteForEver) {
  route_over(2);
  for (auto time = 0ms; time < OrdinaryRoutes::kLongestWait; time += 500ms) {
    turns_.note_change(kStart + time, 1s);
    ASSERT_EQ(at(time), Sent{});
  }
  EXPECT_EQ(at(OrdinaryRoutes::kLongestWait), Sent{2});
}

TEST_F(Moving, ARouteMovesAtOnceIfAnOutsiderAheadHasTurnedRound) {
  overtaker_ = router(9);
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{2});
}

TEST_F(Moving, UnlessItIsOnItsRepair) {
  overtaker_ = router(9);
  lost_ = 1;
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{});
}

TEST_F(Moving, ARepairInUseIsNotReplaced) {
  lost_ = 1;
  repair_.colour = Colour::kBlue;
  EXPECT_EQ(at(2s), Sent{});
  lost_ = 0;
  EXPECT_EQ(at(3s), Sent{1});
}

}  // namespace
}  // namespace detour::mrt::test
