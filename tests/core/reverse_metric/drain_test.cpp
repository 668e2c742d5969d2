// SPDX-License-Identifier: GPL-2.0-or-later
// "May I unplug it?", judged on random networks by looking at every pair of routers.
#include "reverse_metric/drain.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "topology/builder.hpp"

namespace detour::reverse_metric {
namespace {

using topology::Distance;
using topology::MaxMetric;

constexpr Metric kFull = 16777214;
constexpr int kRouters = 6;
constexpr int kLan = kRouters;
constexpr int kNodes = kRouters + 1;

NodeId id_of(int node) {
  return node == kLan ? NodeId::of_system(1, 1) : NodeId::of_system(node + 1);
}

struct Wire {
  int a;
  int b;
  Metric a_to_b;
  Metric b_to_a;
};

// The first wire is the one asked about, from router 0.
struct Network {
  std::vector<Wire> wires;
  int overloaded = -1;
  MaxMetric max_metric = MaxMetric::kUsed;

  [[nodiscard]] Usage usage(Attachment attachment = {}) const {
    topology::Builder builder;
    for (int node = 0; node < kNodes; ++node) {
      builder.add_node({.id = id_of(node), .overloaded = node == overloaded});
      for (const Wire& wire : wires) {
        if (wire.a == node) {
          builder.add_entry(id_of(wire.b), wire.a_to_b);
        } else if (wire.b == node) {
          builder.add_entry(id_of(wire.a), wire.b_to_a);
        }
      }
    }
    attachment.neighbor = id_of(wires[0].b);
    attachment.advertised = wires[0].a_to_b;
    return PathsThrough(std::move(builder).build(), id_of(0), max_metric).usage_of(attachment);
  }
};

// Floyd and Warshall's algorithm, which shares nothing with the code under test.
class AllPairs {
 public:
  explicit AllPairs(const Network& network) : network_(network) {
    for (int from = 0; from < kNodes; ++from) {
      best_[from].fill(kFar);
      best_[from][from] = 0;
    }
    for (const Wire& wire : network.wires) {
      best_[wire.a][wire.b] = std::min(best_[wire.a][wire.b], cost(wire.a_to_b));
      best_[wire.b][wire.a] = std::min(best_[wire.b][wire.a], cost(wire.b_to_a));
    }
    for (int via = 0; via < kNodes; ++via) {
      for (int pair = 0; via != network.overloaded && pair < kNodes * kNodes; ++pair) {
        auto& row = best_[pair / kNodes];
        row[pair % kNodes] = std::min(row[pair % kNodes], row[via] + best_[via][pair % kNodes]);
      }
    }
  }

  [[nodiscard]] bool crosses(int tail, int head, Metric metric) const {
    for (int pair = 0; pair < kRouters * kRouters; ++pair) {
      const int from = pair / kRouters;
      const int to = pair % kRouters;
      const bool blocked = (tail == network_.overloaded && tail != from) ||
                           (head == network_.overloaded && head != to);
      if (!blocked && best_[from][to] < kFar &&
          best_[from][tail] + cost(metric) + best_[head][to] == best_[from][to]) {
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr Distance kFar = Distance{1} << 40U;

  [[nodiscard]] Distance cost(Metric metric) const {
    return metric > kFull && network_.max_metric == MaxMetric::kExcluded ? kFar : metric;
  }

  const Network& network_;
  std::array<std::array<Distance, kNodes>, kNodes> best_{};
};

Network random_network(std::mt19937& random) {
  const auto metric = [&] { return std::array{1U, 1U, 2U, 3U, kFull, kFull + 1}[random() % 6]; };
  const auto lan_metric = [&] { return random() % 2 == 0 ? 0 : metric(); };
  Network network{.wires = {},
                  .overloaded = static_cast<int>(random() % 12),
                  .max_metric = random() % 2 == 0 ? MaxMetric::kUsed : MaxMetric::kExcluded};
  if (network.overloaded >= kRouters) {
    network.overloaded = -1;
  }
  const bool asks_about_lan = random() % 2 == 0;
  if (!asks_about_lan) {
    network.wires.push_back({0, 1, metric(), metric()});
  }
  for (int member = 0; member < kRouters; ++member) {
    if ((member == 0 && asks_about_lan) || random() % 2 == 0) {
      network.wires.push_back({member, kLan, metric(), lan_metric()});
    }
  }
  for (int count = 0; count < 6; ++count) {
    const int a = static_cast<int>(random() % kRouters);
    const int b = static_cast<int>((a + 1 + random() % (kRouters - 1)) % kRouters);
    network.wires.push_back({a, b, metric(), metric()});
  }
  return network;
}

TEST(Drain, AgreesWithAllPairsAndErrsOnlyTowardsUse) {
  std::mt19937 random(8500);
  std::set<DrainState> seen;
  for (int round = 0; round < 3000; ++round) {
    const Network network = random_network(random);
    const Wire& wire = network.wires[0];
    const AllPairs truth(network);
    const bool inbound = truth.crosses(wire.b, wire.a, wire.b_to_a);

    const Usage identified = network.usage({.neighbor = {}, .inbound_metric = wire.b_to_a});
    ASSERT_EQ(identified.outbound, truth.crosses(wire.a, wire.b, wire.a_to_b)) << "round " << round;
    ASSERT_EQ(identified.inbound, inbound) << "round " << round;
    ASSERT_GE(network.usage().inbound, inbound) << "round " << round;
    seen.insert(state_of(identified));
  }
  EXPECT_EQ(seen.size(), 3);
}

TEST(Drain, AParallelLinkIsDrainedOnlyOnceTheCheapEntryIsKnownToBeAnothers) {
  const Network network{{{0, 1, kFull, kFull}, {0, 1, 10, 10}}};
  EXPECT_EQ(state_of(network.usage()), DrainState::kOneWay);
  EXPECT_TRUE(network.usage().maybe_parallel_link);
  EXPECT_EQ(state_of(network.usage({.neighbor = {}, .other_inbound_metrics = {10}})),
            DrainState::kDrained);

  // The neighbour has raised the other link, not this one.
  const Network crossed{{{0, 1, kFull, 10}, {0, 1, 10, kFull}}};
  EXPECT_EQ(state_of(crossed.usage({.neighbor = {}, .other_inbound_metrics = {kFull}})),
            DrainState::kOneWay);
}

TEST(Drain, ALinkThatTheDatabaseLacksCountsAsUsed) {
  const Usage usage = PathsThrough({}, id_of(0), MaxMetric::kUsed).usage_of({id_of(1), kFull});
  EXPECT_TRUE(usage.unlisted);
  EXPECT_EQ(state_of(usage), DrainState::kInUse);
}

}  // namespace
}  // namespace detour::reverse_metric
