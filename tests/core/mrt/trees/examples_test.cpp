// SPDX-License-Identifier: GPL-2.0-or-later
// Small networks worked by hand, extreme ones, and DOT output.
#include <gtest/gtest.h>

#include <string>

#include "core/mrt/trees/network.hpp"
#include "mrt/trees/coverage.hpp"
#include "mrt/trees/destination_trees.hpp"
#include "mrt/trees/dot.hpp"
#include "mrt/trees/size_limit.hpp"

namespace detour::mrt::test {
namespace {

Network ring(std::uint32_t routers, topology::Metric metric = 10) {
  Network network;
  for (std::uint32_t number = 1; number <= routers; ++number) {
    network.links.push_back({router(number), router(number % routers + 1), metric, metric});
  }
  return network;
}

// As in "2 3@lan 4#1": neighbours, with the LAN and any parallel rank.
std::string next_hops(const Trees& trees, Colour colour, std::uint64_t destination) {
  std::string text;
  for (const NextHop& hop : trees.next_hops(colour, trees.topology().find(router(destination)))) {
    text += (text.empty() ? "" : " ") + std::to_string(hop.neighbor.system_id());
    text += hop.on_lan() ? "@lan" : "";
    const Topology& topology = trees.topology();
    int rank = 0;  // Among parallel links of one metric.
    for (const ArcIndex arc : topology.arcs_between(trees.source(), topology.arc(hop.arc).to)) {
      rank += static_cast<int>(arc < hop.arc && topology.arc(arc).metric == hop.metric);
    }
    text += rank != 0 ? "#" + std::to_string(rank) : "";
  }
  return text;
}

Alternate first_alternate(const Trees& trees, std::uint64_t destination) {
  return trees.next_hops().alternates(trees.topology().find(router(destination))).front();
}

TEST(Trees, BlueStartsOnTheRootsCheapestLinkThenTheLowestId) {
  Network network = ring(4);
  EXPECT_EQ(next_hops(network.trees(router(1)), Colour::kBlue, 3), "2");
  EXPECT_EQ(next_hops(network.trees(router(1)), Colour::kRed, 3), "4");
  network.links[0].a_to_b = 11;
  EXPECT_EQ(next_hops(network.trees(router(1)), Colour::kBlue, 3), "4");
}

TEST(Trees, OnlyOneColourCrossesALanThatCanBeAvoided) {
  Network network{.links = {{router(1), router(4), 30, 30}, {router(4), router(3)}}};
  network.add_lan(lan(2), {1, 2, 3});
  const Trees trees = network.trees(router(1));
  EXPECT_EQ(next_hops(trees, Colour::kBlue, 4), "3@lan");
  EXPECT_EQ(next_hops(trees, Colour::kRed, 4), "4");
  EXPECT_EQ(first_alternate(trees, 4).use(), ColourSet::kRed);
  EXPECT_EQ(first_alternate(trees, 4).protects(), Protection::kNode);
  EXPECT_EQ(first_alternate(trees, 2).protects(), Protection::kLink);
}

TEST(Trees, ParallelCutLinksCarryBothColoursAndProtectEachOther) {
  const Network network{
      .links = {{router(1), router(2), 20, 20}, {router(1), router(2)}, {router(1), router(2)}}};
  const Trees trees = network.trees(router(1));
  EXPECT_EQ(next_hops(trees, Colour::kRed, 2), "2 2#1");
  EXPECT_EQ(next_hops(trees, Colour::kBlue, 2), "2 2#1");
  EXPECT_TRUE(first_alternate(trees, 2).has_parallel_link);
  EXPECT_EQ(parallel_link(trees.gadag(), 0, 0), 1U);
  EXPECT_EQ(measure_coverage(trees).cut_links.at(0).parallel_links, 3U);
}

TEST(Trees, PrimariesFollowTheSettingForTheMaximumMetric) {
  Network network = ring(4, topology::kMaxLinkMetric - 2);
  network.links.push_back({router(1), router(3), topology::kMaxLinkMetric, 1});
  network.ineligible.insert({router(1), router(3)});
  const auto built = network.topology();
  const auto primaries = [&](topology::MaxMetric setting) {
    return Trees(built, network.island(*built), 0, setting).next_hops().primary_hops(2).size();
  };
  EXPECT_EQ(primaries(topology::MaxMetric::kUsed), 1U);
  EXPECT_EQ(primaries(topology::MaxMetric::kExcluded), 2U);
}

TEST(Trees, ZeroMetricsLoseNoEqualCostPrimary) {
  const Network network{.links = {{router(1), router(2)},
                                  {router(1), router(3)},
                                  {router(2), router(3), 0, 0},
                                  {router(2), router(4)},
                                  {router(3), router(5)}}};
  const Trees trees = network.trees(router(1));
  EXPECT_EQ(trees.next_hops().primary_hops(3).size(), 2U);
  EXPECT_EQ(trees.next_hops().primary_hops(4).size(), 2U);
}

TEST(Trees, ARingOf50000OverflowsNeitherTheStackNorTheMetric) {
  constexpr topology::Metric kMetric = topology::kMaxLinkMetric - 2;
  const Trees trees = ring(50'000, kMetric).trees(router(1));
  EXPECT_EQ(next_hops(trees, Colour::kBlue, 50'000), "2");
  EXPECT_EQ(first_alternate(trees, 25'000).use(), ColourSet::kRed);
  EXPECT_EQ(first_alternate(trees, 25'002).use(), ColourSet::kBlue);
  EXPECT_EQ(trace_paths(trees.gadag(), 0, 1).metric.red, std::uint64_t{49'999} * kMetric);
  EXPECT_TRUE(measure_coverage(trees).cut_vertices.empty());
}

TEST(Trees, ARouterWith1000LinksKeepsEveryEqualCostNextHop) {
  Network network;
  for (std::uint64_t spoke = 3; spoke < 1003; ++spoke) {
    network.links.push_back({router(1), router(spoke)});
    network.links.push_back({router(spoke), router(2)});
  }
  const Trees trees = network.trees(router(1));
  EXPECT_EQ(trees.next_hops(Colour::kBlue, 1).size() + trees.next_hops(Colour::kRed, 1).size(),
            1000U);
  EXPECT_EQ(trees.next_hops().alternates(1).size(), 1000U);
  EXPECT_EQ(measure_coverage(trees).next_hops.node, 1000U);
}

TEST(Trees, PastTheSizeLimitTheMessageNamesIt) {
  try {
    (void)ring(kMaxNodes + 1).trees(router(1));
    FAIL() << "computed";
  } catch (const TooLarge& error) {
    EXPECT_STREQ(error.what(), "past the size limit of 100000 routers and LANs");
  }
}

TEST(Prefixes, ThoseWithTheSameAdvertisersShareAProxyNodeAndUnknownRoutersAreLeftOut) {
  const Trees trees = ring(4).trees(router(1));
  const PrefixNextHops prefixes(trees, 0,
                                {{numbered_prefix(1), 5, router(3)},
                                 {numbered_prefix(2), 0xffffffff, router(3)},
                                 {numbered_prefix(3), 5, router(9)}});
  ASSERT_EQ(prefixes.entries().size(), 2U);
  EXPECT_EQ(prefixes.proxies().size(), 1U);
  EXPECT_EQ(prefixes.entries()[1].least_metric, 0xffffffffU);
}

TEST(Prefixes, EqualCostsGoToTheLowestRouterIdsAndBlueToTheLowerSystemId) {
  const Trees trees = ring(4).trees(router(1));
  const topology::Prefix prefix = numbered_prefix(1);
  const std::vector<std::uint32_t> router_ids{9, 8, 7, 6};
  const PrefixNextHops prefixes(
      trees, 0, {{prefix, 5, router(2)}, {prefix, 5, router(3)}, {prefix, 5, router(4)}},
      router_ids);
  EXPECT_EQ(prefixes.proxies()[0].attachment(Colour::kBlue).router, 2U);
  EXPECT_EQ(prefixes.proxies()[0].attachment(Colour::kRed).router, 3U);
}

TEST(Dot, LabelsStayText) {
  const Trees trees = ring(3).trees(router(1));
  const std::string dot =
      gadag_as_dot(trees.gadag(), "t", [](NodeId) { return "a\"];x\\N&lt;\n\xff\\"; });
  EXPECT_NE(dot.find(R"([label="a\"];x\\N&amp;lt;??\\", peripheries=2];)"), std::string::npos)
      << dot;
}

TEST(Dot, TreesHaveAnArrowForEachNextHop) {
  const Trees trees = ring(3).trees(router(1));
  const std::string dot = trees_as_dot(trees.gadag(), 2, "t", [](NodeId) { return "r"; });
  const auto has_arrow = [&](int from, int to, const std::string& colour) {
    return dot.find('"' + to_string(router(from)) + "\" -> \"" + to_string(router(to)) +
                    "\" [label=10, color=" + colour) != std::string::npos;
  };
  EXPECT_TRUE(has_arrow(1, 2, "blue") && has_arrow(2, 3, "blue"));
  EXPECT_TRUE(has_arrow(2, 1, "red") && has_arrow(1, 3, "red"));
  EXPECT_FALSE(has_arrow(1, 2, "red") || has_arrow(3, 1, "blue"));
}

}  // namespace
}  // namespace detour::mrt::test
