// SPDX-License-Identifier: GPL-2.0-or-later
// Ways round, transit, what is stranded, and single points of failure.
#include "reverse_metric/way_round.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "core/reverse_metric/rising_network.hpp"
#include "topology/cuts.hpp"

namespace detour::reverse_metric::test {
namespace {

constexpr auto kUsed = topology::MaxMetric::kUsed;

RisingNetwork network_of(int routers, const std::vector<std::array<int, 3>>& links, int lans = 0) {
  RisingNetwork network{.routers = routers, .lans = lans};
  for (const auto& [a, b, metric] : links) {
    network.entries.push_back({a, b, static_cast<Metric>(metric)});
    network.entries.push_back({b, a, b >= routers ? 0 : static_cast<Metric>(metric)});
  }
  return network;
}

TEST(WaysRound, FollowEachDirectionsOwnMetricsAndAvoidOverloadedRouters) {
  RisingNetwork network = network_of(4, {{0, 2, 1}, {2, 1, 1}, {0, 4, 2}, {3, 4, 1}, {3, 1, 1}}, 1);
  network.entries[3].metric = 9;
  const auto id = [&](int node) { return network.id(node); };
  topology::Topology topology = network.build();
  WaysRound::Way way = WaysRound(topology, id(0), kUsed).to(id(1));
  EXPECT_EQ(way.there, (std::vector{id(0), id(2), id(1)}));
  EXPECT_EQ(way.back, (std::vector{id(1), id(3), id(0)}));

  network.overloaded = 3;
  network.entries[2].rises = true;
  topology = network.build();
  way = WaysRound(topology, id(0), kUsed).to(id(1));
  EXPECT_TRUE(way.there.empty());
  EXPECT_EQ(way.back, (std::vector{id(1), id(2), id(0)}));
}

TEST(Transit, IsAShortestPathThroughTheNodeTiesIncluded) {
  for (const int round : {19, 20, 21}) {
    const RisingNetwork network = network_of(3, {{0, 1, 10}, {0, 2, 10}, {1, 2, round}});
    EXPECT_EQ(find_transit(network.build(), network.id(0), kUsed).has_value(), round >= 20);
  }
  const RisingNetwork lan = network_of(3, {{0, 3, 10}, {1, 3, 10}, {2, 3, 10}, {1, 2, 5}}, 1);
  EXPECT_TRUE(find_transit(lan.build(), lan.id(3), kUsed));
  EXPECT_FALSE(find_transit(lan.build(), lan.id(3), kUsed, lan.id(0)));
}

TEST(Stranded, AreThoseOutsideTheLargestPart) {
  const RisingNetwork network =
      network_of(6, {{0, 1, 1}, {1, 2, 1}, {0, 3, 1}, {3, 4, 1}, {4, 5, 1}, {5, 0, 1}});
  EXPECT_EQ(find_stranded(network.build(), network.id(0), kUsed),
            (std::vector{network.id(1), network.id(2)}));
  EXPECT_TRUE(find_stranded(network.build(), network.id(4), kUsed).empty());
}

TEST(FamilyEvidence, SuspectsOnlyALinkThatBreaksTheNetworksHabit) {
  const auto id = [](int number) { return NodeId::of_system(number); };
  std::vector<topology::AdvertisedPrefix> prefixes;
  const auto add_subnet = [&](int a, int b, bool ipv6) {
    const topology::Prefix subnet{
        ipv6, {static_cast<std::uint8_t>(a * 16 + b)}, static_cast<std::uint8_t>(ipv6 ? 64 : 24)};
    prefixes.push_back({subnet, 10, id(a)});
    prefixes.push_back({subnet, 10, id(b)});
  };
  const std::vector<RouterPair> hops{{id(1), id(3)}, {id(3), id(2)}};
  const auto evidence = [&] { return find_family_evidence(hops, {id(1), id(2)}, prefixes, true); };
  add_subnet(2, 3, false);
  EXPECT_FALSE(evidence().complete);
  EXPECT_FALSE(evidence().suspect);
  add_subnet(1, 2, true);
  EXPECT_EQ(evidence().suspect, hops[1]);
  add_subnet(2, 3, true);
  EXPECT_TRUE(evidence().complete);
}

// Pairs of nodes that are joined, without one node or one entry's link.
int joined_pairs(const RisingNetwork& network, int left_out, int failed_node, int failed_link) {
  std::vector<int> part(network.size());
  std::iota(part.begin(), part.end(), 0);
  for (int link = 0; link < static_cast<int>(network.entries.size()) / 2; ++link) {
    const auto& entry = network.entries[2 * link];
    if (link != failed_link && entry.from != failed_node && entry.to != failed_node) {
      std::replace(part.begin(), part.end(), int{part[entry.from]}, int{part[entry.to]});
    }
  }
  int pairs = 0;
  for (int a = 0; a < network.size(); ++a) {
    for (int b = 0; b < a; ++b) {
      pairs += static_cast<int>(a != left_out && b != left_out && part[a] == part[b]);
    }
  }
  return pairs;
}

TEST(Cuts, AreThoseWhoseLossPartsTwoNodes) {
  std::mt19937 random(5);
  for (int round = 0; round < 300; ++round) {
    std::vector<std::array<int, 3>> links;
    while (links.size() < 8) {
      const int a = static_cast<int>(random() % 8);
      links.push_back({a, static_cast<int>(a + 1 + random() % 7) % 8, 1});
    }
    const RisingNetwork network = network_of(8, links);
    topology::Cuts expected;
    for (int index = 0; index < 8; ++index) {
      if (joined_pairs(network, index, index, -1) < joined_pairs(network, index, -1, -1)) {
        expected.nodes.insert(network.id(index));
      }
      if (joined_pairs(network, -1, -1, index) < joined_pairs(network, -1, -1, -1)) {
        expected.links.insert(
            std::minmax({network.id(links[index][0]), network.id(links[index][1])}));
      }
    }
    const topology::Cuts cuts = find_cuts(network.build(), kUsed);
    ASSERT_EQ(cuts.nodes, expected.nodes) << "round " << round;
    ASSERT_EQ(cuts.links, expected.links) << "round " << round;
  }
}

}  // namespace
}  // namespace detour::reverse_metric::test
