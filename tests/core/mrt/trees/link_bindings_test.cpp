// SPDX-License-Identifier: GPL-2.0-or-later
// Which link a next hop has, while links fail, flap and change.
#include "mrt/trees/link_bindings.hpp"

#include <gtest/gtest.h>

namespace detour::mrt {
namespace {

using topology::NodeId;
using Interfaces = std::vector<int>;

constexpr NodeId kNeighbor = NodeId::of_system(2);
constexpr int kUnbound = -1;

Link link(int interface, topology::Metric metric, NodeId lan = {}) {
  return {{kNeighbor, interface}, lan, metric};
}

class LinkBinding : public testing::Test {
 protected:
  void start(std::vector<NextHop> hops) {
    count_ = hops.size();
    bindings_ = LinkBindings(std::move(hops));
  }

  Interfaces with(const std::vector<Link>& links, bool holding = false) {
    bindings_.update(links, holding);
    Interfaces interfaces;
    for (HopIndex hop = 0; hop < count_; ++hop) {
      interfaces.push_back(bindings_[hop].value_or(LinkId{{}, kUnbound}).interface);
    }
    return interfaces;
  }

 private:
  std::size_t count_ = 0;
  LinkBindings bindings_;
};

TEST_F(LinkBinding, ParallelLinksGoByMetricThenByInterface) {
  start({{kNeighbor, {}, 10}, {kNeighbor, {}, 10}, {kNeighbor, {}, 30}});
  EXPECT_EQ(with({link(1, 30), link(2, 10), link(3, 10)}), (Interfaces{2, 3, 1}));
}

TEST_F(LinkBinding, AFailedLinkDoesNotTakeItsTwin) {
  start({{kNeighbor, {}, 10}, {kNeighbor, {}, 10}});
  with({link(1, 10), link(2, 10)});
  for (const bool holding : {false, true}) {
    EXPECT_EQ(with({link(2, 10)}, holding), (Interfaces{1, 2}));
    EXPECT_EQ(with({link(1, 10), link(2, 10)}, holding), (Interfaces{1, 2}));
  }
}

TEST_F(LinkBinding, ALinkThatIsMadeAnewTakesThePlaceOfTheOld) {
  start({{kNeighbor, {}, 10}, {kNeighbor, {}, 10}});
  with({link(1, 10), link(2, 10)});
  EXPECT_EQ(with({link(2, 10), link(7, 10)}), (Interfaces{7, 2}));
}

TEST_F(LinkBinding, AHoldOutlastsANewMetricAndANewDis) {
  start({{kNeighbor, NodeId::of_system(2, 1), 10}});
  with({link(1, 10, NodeId::of_system(2, 1))});
  EXPECT_EQ(with({link(1, 500, NodeId::of_system(3, 1))}, true), Interfaces{1});
}

TEST_F(LinkBinding, SwappedMetricsSwapTheLinksThoughTheTreesStay) {
  start({{kNeighbor, {}, 10}, {kNeighbor, {}, 30}});
  with({link(1, 10), link(2, 30)});
  EXPECT_EQ(with({link(1, 30), link(2, 10)}), (Interfaces{2, 1}));
}

TEST_F(LinkBinding, ALinkOutsideOurLspOrToAnotherNeighborIsNotUsed) {
  start({{kNeighbor, {}, 10}});
  EXPECT_EQ(with({{{kNeighbor, 1}, {}, std::nullopt}, {{NodeId::of_system(3), 2}, {}, 10}}),
            Interfaces{kUnbound});
  EXPECT_EQ(with({link(1, 10)}), Interfaces{1});
}

}  // namespace
}  // namespace detour::mrt
