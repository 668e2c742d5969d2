// SPDX-License-Identifier: GPL-2.0-or-later
// Node IDs, the builder's two-way check and pairing, and distances.
#include <gtest/gtest.h>

#include <map>
#include <string>

#include "core/mrt/trees/judge.hpp"
#include "topology/builder.hpp"
#include "topology/spf.hpp"

namespace detour::topology {
namespace {

using mrt::test::lan;
using mrt::test::router;

Topology build(const std::map<NodeId, std::vector<std::pair<NodeId, Metric>>>& entries) {
  Builder builder;
  for (const auto& [id, neighbors] : entries) {
    builder.add_node({.id = id});
    for (const auto& [neighbor, metric] : neighbors) {
      builder.add_entry(neighbor, metric);
    }
  }
  return std::move(builder).build();
}

// Each arc as "from>to:metric/metric back ", by node index.
std::string describe(const Topology& topology) {
  std::string text;
  for (const NodeIndex node : topology.node_indexes()) {
    for (const Arc& arc : topology.arcs(node)) {
      text +=
          std::to_string(node) + ">" + std::to_string(arc.to) + ":" + std::to_string(arc.metric);
      text += arc.reverse == kNoArc ? " "
                                    : "/" + std::to_string(topology.arc(arc.reverse).metric) + " ";
    }
  }
  return text;
}

TEST(NodeId, TextGoesBothWays) {
  EXPECT_EQ(to_string(router(0x0123456789ab)), "0123.4567.89ab");
  EXPECT_EQ(to_string(lan(2, 0x1f)), "0000.0000.0002.1f");
  EXPECT_EQ(parse_node_id("0123.4567.89AB"), router(0x0123456789ab));
  EXPECT_EQ(parse_node_id("0000.0000.0002.1f"), lan(2, 0x1f));
  for (const char* bad : {"", "r1", "0000.0000.000g", "0000-0000-0002", "0000.0000.0002.1"}) {
    EXPECT_FALSE(parse_node_id(bad)) << bad;
  }
}

TEST(TopologyBuilder, KeepsOnlyEntriesThatAreReturned) {
  const Topology topology = build({
      {router(1), {{router(1), 1}, {router(2), 2}, {router(3), 3}, {router(9), 4}}},
      {router(2), {{router(3), 5}}},
      {router(3), {{router(1), 6}, {lan(3), 7}}},
      {lan(3), {{lan(3, 2), 0}, {router(2), 0}}},
      {lan(3, 2), {{lan(3), 0}}},
  });
  EXPECT_EQ(describe(topology), "0>2:3/6 2>0:6/3 ");
  EXPECT_EQ(topology.find(lan(3)), 3U);
  EXPECT_EQ(topology.find(router(9)), kNoNode);
}

TEST(TopologyBuilder, PairsParallelLinksByMetricAndKeepsTheSurplus) {
  const Topology topology = build({
      {router(1), {{router(2), 30}, {router(2), 10}, {router(2), 20}}},
      {router(2), {{router(1), 7}, {router(3), 1}, {router(1), 5}}},
      {router(3), {{router(2), 3}, {router(2), 2}}},
  });
  EXPECT_EQ(describe(topology),
            "0>1:10/5 0>1:20/7 0>1:30 1>0:5/10 1>0:7/20 1>2:1/2 2>1:2/1 2>1:3 ");
}

TEST(Distances, EqualFloydWarshallWithOverloadedRouters) {
  for (std::uint32_t seed = 1; seed <= 100; ++seed) {
    const mrt::test::Judge judge(mrt::test::random_network(seed));
    const auto expected = [&](NodeIndex a, NodeIndex b) {
      return judge.distance(a, b) == mrt::test::Judge::kFar ? kUnreachable : judge.distance(a, b);
    };
    for (const NodeIndex a : judge.topology().node_indexes()) {
      const std::vector<Distance> from = distances_from(judge.topology(), a);
      const std::vector<Distance> to = distances_to(judge.topology(), a);
      for (const NodeIndex b : judge.topology().node_indexes()) {
        ASSERT_EQ(from[b], expected(a, b)) << "seed " << seed;
        ASSERT_EQ(to[b], expected(b, a)) << "seed " << seed;
      }
    }
  }
}

TEST(Distances, TheMaximumMetricIsExcludedOnRequestInItsOwnDirection) {
  const Topology topology =
      build({{router(1), {{router(2), kMaxLinkMetric}}}, {router(2), {{router(1), 4}}}});
  EXPECT_EQ(distances_from(topology, 0)[1], kMaxLinkMetric);
  EXPECT_EQ(distances_from(topology, 0, MaxMetric::kExcluded)[1], kUnreachable);
  EXPECT_EQ(distances_to(topology, 1, MaxMetric::kExcluded)[0], kUnreachable);
  EXPECT_EQ(distances_to(topology, 0, MaxMetric::kExcluded)[1], 4U);
}

}  // namespace
}  // namespace detour::topology
