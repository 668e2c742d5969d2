// SPDX-License-Identifier: GPL-2.0-or-later
// When ordinary routes move: the facts of their paths, their turns, and what makes one go early.
#include "fast_reroute/ordinary_routes.hpp"

#include <gtest/gtest.h>

#include "core/mrt/trees/network.hpp"
#include "fast_reroute/turns.hpp"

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
    route_over(1);
    ASSERT_EQ(at(-1s), Sent{1});
    turns_.note_change(kStart, 1s);
  }

  void route_over(int interface) {
    OrdinaryHops hops;
    hops.primaries.resize(interface != 0 ? 1 : 0, {{{router(2), interface}, {}}});
    routes_.set(numbered_prefix(1), hops, 10);
  }

  Sent at(std::chrono::milliseconds time) {
    Sent sent;
    turns_.advance(kStart + time, false, 0ms);
    routes_.update(
        kStart + time,
        {[&](int, bool) -> Surroundings& { return *this; },
         [&](const Gateway& gateway) { return gateway.link.interface == lost_; },
         [&](const topology::Prefix&, const OrdinaryRoute& route) {
           sent.push_back(route.hops ? route.hops->primaries[0].gateway.link.interface : 0);
         }});
    return sent;
  }

  const PathFacts* paths_to(const topology::Prefix& /*prefix*/) override { return &paths_; }
  Time turn(int routers_ahead) override { return turns_.turn(routers_ahead); }
  bool sends_through_us(NodeId /*outsider*/, const topology::Prefix& /*prefix*/) override {
    return overtaken_;
  }
  std::shared_ptr<const Repair> repair(
      const topology::Prefix& /*prefix*/,
      const std::shared_ptr<const OrdinaryHops>& /*hops*/) override {
    return std::make_shared<const Repair>(repair_);
  }

  OrdinaryRoutes routes_;
  Turns turns_;
  PathFacts paths_{3, std::make_shared<const std::vector<NodeId>>(1, router(9))};
  Repair repair_{RepairKind::kTunnel, Protects::kLink};
  int lost_ = 0;
  bool overtaken_ = false;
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

TEST_F(Moving, AWithdrawalWaitsOnlyForTheHold) {
  route_over(0);
  EXPECT_EQ(at(999ms), Sent{});
  EXPECT_EQ(at(1000ms), Sent{0});
  EXPECT_TRUE(routes_.all().empty());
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
  overtaken_ = true;
  route_over(2);
  EXPECT_EQ(at(0ms), Sent{2});
}

TEST_F(Moving, UnlessItIsOnItsRepair) {
  overtaken_ = true;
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
