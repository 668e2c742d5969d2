// SPDX-License-Identifier: GPL-2.0-or-later
// What must hold on every network, tried on seeded random ones.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "core/mrt/trees/judge.hpp"
#include "mrt/trees/coverage.hpp"
#include "mrt/trees/destination_trees.hpp"

namespace detour::mrt::test {
namespace {

using Ways = std::set<std::pair<ArcIndex, NodeIndex>>;

// DETOUR_TREE_SEEDS asks for a longer run.
void for_each_network(const std::function<void(const Network&, const Judge&)>& check) {
  const char* wanted = std::getenv("DETOUR_TREE_SEEDS");
  std::vector<std::uint32_t> seeds(wanted != nullptr ? std::stoul(wanted) : 100);
  std::iota(seeds.begin(), seeds.end(), 1);
  seeds.push_back(263);  // A prefix's own attachment router has to avoid a node in a child block.
  for (const std::uint32_t seed : seeds) {
    if (testing::Test::HasFailure()) {
      return;
    }
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Network network = random_network(seed);
    check(network, Judge(network));
  }
}

void for_each_pair(const std::function<void(const Judge&, NodeIndex, NodeIndex)>& check) {
  for_each_network([&](const Network&, const Judge& judge) {
    for (const auto& from : judge.answers()) {
      for (const auto& to : judge.answers()) {
        if (from.first != to.first) {
          SCOPED_TRACE(std::to_string(from.first) + " to " + std::to_string(to.first));
          check(judge, from.first, to.first);
        }
      }
    }
  });
}

Ways ways_in(const NextHops& answers, std::span<const HopIndex> hops) {
  Ways ways;
  for (const HopTable::Hop& hop : hops_in(answers, hops)) {
    ways.insert({hop.arc, hop.neighbor});
  }
  return ways;
}

void expect_claims_hold(const Alternate& alternate, const HopTable::Hop& primary,
                        const PerColour<Walk>& walks) {
  for (const Colour colour : kColours) {
    EXPECT_FALSE(includes(alternate.avoids_link, colour) &&
                 walks[colour].arcs.contains(primary.arc));
    EXPECT_FALSE(includes(alternate.avoids_neighbor, colour) &&
                 walks[colour].nodes.contains(primary.neighbor));
  }
}

TEST(TreeProperties, BothColoursArriveAndShareOnlyCutVerticesAndCutLinks) {
  for_each_pair([](const Judge& judge, NodeIndex from, NodeIndex to) {
    const PerColour<Walk> walks{judge.walk(from, to, Colour::kRed),
                                judge.walk(from, to, Colour::kBlue)};
    for (const Colour colour : kColours) {
      EXPECT_FALSE(walks[colour].loops);
      EXPECT_EQ(walks[colour].ends, std::set{to});
      for (const ArcIndex arc : walks[colour].arcs) {
        EXPECT_TRUE(judge.island().has_arc[arc]);
      }
    }
    for (const NodeIndex node : walks.red.nodes) {
      EXPECT_FALSE(walks.blue.nodes.contains(node) &&
                   judge.island_connects(from, to, {.node = node}));
    }
    for (const NodePair& link : walks.red.links) {
      EXPECT_FALSE(walks.blue.links.contains(link) &&
                   judge.island_connects(from, to, {.all_links_between = link}));
    }
  });
}

TEST(TreeProperties, PrimaryNextHopsAreThoseOfAllShortestPaths) {
  for_each_pair([](const Judge& judge, NodeIndex from, NodeIndex to) {
    Ways expected;
    for (const auto& [way, cost] : judge.ways_out(from)) {
      if (!judge.topology().node(way.second).overloaded &&
          cost + judge.distance(way.second, to) == judge.distance(from, to)) {
        expected.insert(way);
      }
    }
    const NextHops& answers = judge.answers().at(from).next_hops();
    EXPECT_EQ(ways_in(answers, answers.primary_hops(to)), expected);
  });
}

TEST(TreeProperties, AlternatesAvoidWhatTheyClaimAndExistWhileTheIslandIsConnected) {
  std::map<Protection, int> seen;
  for_each_pair([&](const Judge& judge, NodeIndex from, NodeIndex to) {
    const Trees& trees = judge.answers().at(from);
    const PerColour<Walk> walks{judge.walk(from, to, Colour::kRed),
                                judge.walk(from, to, Colour::kBlue)};
    auto alternate = trees.next_hops().alternates(to).begin();
    for (const HopIndex hop : trees.next_hops().primary_hops(to)) {
      const HopTable::Hop primary = trees.next_hops().hop_table()[hop];
      expect_claims_hold(*alternate, primary, walks);
      EXPECT_EQ(alternate->avoids_neighbor != ColourSet::kNone,
                judge.island_connects(from, to, {.node = primary.neighbor}));
      EXPECT_EQ(alternate->protects() != Protection::kNone,
                judge.island_connects(from, to, {.arc = primary.arc}));
      if (alternate->has_parallel_link) {
        const HopTable& table = trees.next_hops().hop_table();
        const ArcIndex arc = parallel_link(trees.gadag(), from, primary.arc);
        const HopTable::Hop spare = table[table.beside(hop, arc)];
        EXPECT_TRUE(spare.arc == arc && arc != primary.arc && spare.neighbor == primary.neighbor);
      }
      const NodeIndex far_end = judge.topology().arc(primary.arc).to;
      if (judge.island().has_arc[primary.arc] &&
          judge.island_connects(from, to, {.node = far_end})) {
        for (const Colour colour : kColours) {
          EXPECT_FALSE(includes(alternate->use(), colour) && walks[colour].nodes.contains(far_end));
        }
        EXPECT_TRUE(far_end != primary.neighbor || alternate->protects() == Protection::kNode);
      }
      ++seen[alternate++->protects()];
    }
  });
  EXPECT_EQ(seen.size(), 3U);
}

TEST(TreeProperties, TreesToOneDestinationEqualEachRoutersOwnAnswer) {
  for_each_pair([](const Judge& judge, NodeIndex from, NodeIndex to) {
    const Trees& trees = judge.answers().at(from);
    const Topology& topology = judge.topology();
    const std::vector<ColourSet> colours = destination_trees(trees.gadag(), to);
    const PathPair paths = trace_paths(trees.gadag(), from, to);
    for (const Colour colour : kColours) {
      Ways ways;
      for (const auto& [way, cost] : judge.ways_out(from)) {
        const NodeIndex far_end = topology.arc(way.first).to;
        if (includes(colours[way.first], colour) &&
            (far_end == way.second ||
             includes(colours[topology.arcs_between(far_end, way.second).first], colour))) {
          ways.insert(way);
        }
      }
      EXPECT_EQ(ways, ways_in(trees.next_hops(), trees.next_hops().hops(to, colour)));
      EXPECT_EQ(topology.arc(paths.arcs[colour].back()).to, to);
    }
    for (const NodeIndex node : topology.node_indexes()) {
      EXPECT_EQ(std::count(paths.shared_nodes.begin(), paths.shared_nodes.end(), node) == 1,
                node != to && !judge.island_connects(from, to, {.node = node}));
    }
  });
}

TEST(TreeProperties, ShufflingTheInputChangesNothing) {
  for_each_network([](const Network& network, const Judge& judge) {
    Network shuffled = network;
    std::mt19937 random(static_cast<std::uint32_t>(network.links.size()));
    std::shuffle(shuffled.links.begin(), shuffled.links.end(), random);
    std::shuffle(shuffled.prefixes.begin(), shuffled.prefixes.end(), random);
    for (const auto& [from, trees] : judge.answers()) {
      const Trees again = shuffled.trees(judge.topology().id(from));
      ASSERT_TRUE(again.topology() == trees.topology());
      const PrefixNextHops prefixes(trees, from, network.prefixes);
      const PrefixNextHops prefixes_again(again, from, shuffled.prefixes);
      for (const Colour colour : kColours) {
        for (const auto& to : judge.answers()) {
          EXPECT_TRUE(again.next_hops(colour, to.first) == trees.next_hops(colour, to.first));
        }
        for (const PrefixNextHops::Entry& entry : prefixes.entries()) {
          EXPECT_EQ(
              ways_in(prefixes.next_hops(), prefixes.next_hops().hops(entry.proxy, colour)),
              ways_in(prefixes.next_hops(), prefixes_again.next_hops().hops(entry.proxy, colour)));
        }
      }
    }
  });
}

// How many routers a failure leaves outside the largest part.
std::size_t separated_by(const Judge& judge, const Failure& failure) {
  std::size_t survivors = 0;
  std::size_t largest = 0;
  for (const auto& from : judge.answers()) {
    if (from.first != failure.node) {
      ++survivors;
      largest = std::max<std::size_t>(
          largest, std::count_if(judge.answers().begin(), judge.answers().end(), [&](auto& to) {
            return judge.island_connects(from.first, to.first, failure);
          }));
    }
  }
  return survivors - largest;
}

TEST(TreeProperties, CoverageListsExactlyTheFailuresThatSplitTheIsland) {
  for_each_network([](const Network&, const Judge& judge) {
    const Coverage coverage = measure_coverage(judge.answers().begin()->second);
    EXPECT_EQ(coverage.destinations.total(), judge.answers().size() - 1);
    std::map<NodePair, std::size_t> listed;
    for (const Coverage::CutVertex& cut : coverage.cut_vertices) {
      listed[{cut.node, cut.node}] = cut.separated;
    }
    for (const Coverage::CutLink& cut : coverage.cut_links) {
      listed[std::minmax(cut.near, cut.far)] = cut.separated;
    }
    for (const NodeIndex node : judge.topology().node_indexes()) {
      EXPECT_EQ(listed[NodePair(node, node)], separated_by(judge, {.node = node}));
      for (const topology::Arc& arc : judge.topology().arcs(node)) {
        if (const NodePair link{node, arc.to}; node < arc.to) {
          EXPECT_EQ(listed[link], separated_by(judge, {.all_links_between = link}));
        }
      }
    }
  });
}

// The least cost from `from` to the prefix, passing `via`.
std::uint64_t cost_via(const Judge& judge, const ProxyNode& proxy, NodeIndex from, NodeIndex via) {
  std::uint64_t least = Judge::kFar;
  for (const Advertiser& advertiser : proxy.advertisers) {
    if (via == advertiser.router || !judge.topology().node(via).overloaded) {
      least = std::min(least, judge.distance(from, via) + judge.distance(via, advertiser.router) +
                                  advertiser.metric);
    }
  }
  return least;
}

// Each island router's named-proxy cost, cheapest first.
std::vector<std::pair<std::uint64_t, NodeIndex>> rank_candidates(const Judge& judge,
                                                                 const ProxyNode& proxy) {
  const auto loop_free_cost = [&](NodeIndex neighbor) {
    const std::uint64_t cost = cost_via(judge, proxy, neighbor, neighbor);
    const bool enters_island =
        std::any_of(judge.answers().begin(), judge.answers().end(), [&](const auto& member) {
          return !judge.topology().node(neighbor).overloaded &&
                 cost_via(judge, proxy, neighbor, member.first) == cost;
        });
    return enters_island ? Judge::kFar : cost;
  };
  std::vector<std::pair<std::uint64_t, NodeIndex>> candidates;
  for (const auto& member : judge.answers()) {
    std::uint64_t least = Judge::kFar;
    for (const Advertiser& advertiser : proxy.advertisers) {
      least = advertiser.router == member.first ? advertiser.metric : least;
    }
    for (const auto& [way, cost] : judge.ways_out(member.first)) {
      if (!judge.island().has_node[way.second] && !judge.topology().node(way.second).overloaded) {
        least = std::min(least, cost + loop_free_cost(way.second));
      }
      for (const Advertiser& advertiser : proxy.advertisers) {
        if (advertiser.router == way.second && judge.topology().node(way.second).overloaded) {
          least = std::min(least, cost + advertiser.metric);
        }
      }
    }
    if (least < Judge::kFar) {
      candidates.emplace_back(least, member.first);
    }
  }
  std::sort(candidates.begin(), candidates.end());
  return candidates;
}

TEST(TreeProperties, PrefixesAttachAtTheTwoCheapestLoopFreeRouters) {
  for_each_network([](const Network& network, const Judge& judge) {
    const auto& [from, trees] = *judge.answers().begin();
    const PrefixNextHops prefixes(trees, from, network.prefixes);
    for (const ProxyNode& proxy : prefixes.proxies()) {
      auto expected = rank_candidates(judge, proxy);
      expected.resize(2, {topology::kUnreachable, topology::kNoNode});
      for (const std::size_t place : {0U, 1U}) {
        EXPECT_EQ(std::pair(proxy.attachments[place].cost, proxy.attachments[place].router),
                  expected[place]);
      }
    }
  });
}

void check_prefix_from(const Judge& judge, const std::map<NodeIndex, PrefixNextHops>& answers,
                       NodeIndex from, std::uint32_t index) {
  const NextHops& own_hops = answers.at(from).next_hops();
  const ProxyNode& proxy = answers.at(from).proxies()[index];
  PerColour<Walk> walks;
  for (const Colour colour : kColours) {
    walks[colour] = judge.walk(from, [&](NodeIndex router) {
      if (!answers.contains(router)) {
        return std::vector<HopTable::Hop>{};
      }
      const NextHops& own = answers.at(router).next_hops();
      return hops_in(own, own.hops(index, colour));
    });
    const Attachment& end = proxy.attachment(colour);
    EXPECT_FALSE(walks[colour].loops);
    EXPECT_EQ(
        walks[colour].ends,
        std::set{end.island_neighbor == topology::kNoNode ? end.router : end.island_neighbor});
  }
  const auto survives = [&](const Failure& failure) {
    return judge.island_connects(from, proxy.attachment(Colour::kRed).router, failure) ||
           judge.island_connects(from, proxy.attachment(Colour::kBlue).router, failure);
  };
  for (const auto& member : answers) {
    EXPECT_FALSE(walks.red.nodes.contains(member.first) &&
                 walks.blue.nodes.contains(member.first) && survives({.node = member.first}));
  }
  auto alternate = own_hops.alternates(index).begin();
  for (const HopTable::Hop& primary : hops_in(own_hops, own_hops.primary_hops(index))) {
    expect_claims_hold(*alternate, primary, walks);
    if (judge.island().has_node[primary.neighbor]) {
      EXPECT_EQ(alternate->avoids_neighbor != ColourSet::kNone,
                survives({.node = primary.neighbor}));
    }
    if (from != proxy.attachments[0].router && from != proxy.attachments[1].router) {
      EXPECT_EQ(alternate->protects() != Protection::kNone, survives({.arc = primary.arc}));
    }
    ++alternate;
  }
}

TEST(TreeProperties, PrefixColoursReachTheirAttachmentsApartAndTheirAlternatesHold) {
  for_each_network([](const Network& network, const Judge& judge) {
    std::map<NodeIndex, PrefixNextHops> answers;
    for (const auto& [from, trees] : judge.answers()) {
      answers.try_emplace(from, trees, from, network.prefixes);
    }
    for (const auto& [from, prefixes] : answers) {
      for (const PrefixNextHops::Entry& entry : prefixes.entries()) {
        SCOPED_TRACE(std::to_string(from) + " to proxy-node " + std::to_string(entry.proxy));
        if (prefixes.proxies()[entry.proxy].attachments[0].exists()) {
          check_prefix_from(judge, answers, from, entry.proxy);
        }
      }
    }
  });
}

}  // namespace
}  // namespace detour::mrt::test
