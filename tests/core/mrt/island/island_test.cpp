// SPDX-License-Identifier: GPL-2.0-or-later
// Island membership, eligible links and the root election.
#include "mrt/island/island.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "lsp_content.hpp"
#include "topology/builder.hpp"

namespace detour::mrt {
namespace {

using topology::Metric;
using topology::NodeId;
using Ids = std::vector<std::uint64_t>;
using Metrics = std::vector<Metric>;

// In these tests an ID is all seven octets: 0x100 is a router, and 0x101 its LAN.
class MrtIsland : public testing::Test {
 protected:
  struct Speaker {
    LspContent lsp = LspContent().m_bit();
    bool overloaded = false;
    std::vector<std::pair<std::uint64_t, Metric>> entries;
  };

  Speaker& node(std::uint64_t id) { return speakers_[id]; }
  void clear() { speakers_.clear(); }

  void link(std::uint64_t a, std::uint64_t b, Metric there = 10, Metric back = 10) {
    node(a).entries.emplace_back(b, there);
    node(b).entries.emplace_back(a, back);
  }

  void compute(std::uint64_t self = 0x100) {
    topology::Builder builder;
    AdvertisementsReader reader({});
    for (const auto& [id, speaker] : speakers_) {
      builder.add_node({.id = {id}, .overloaded = speaker.overloaded});
      for (const auto& [neighbor, metric] : speaker.entries) {
        builder.add_entry({neighbor}, metric);
      }
      reader.add_fragment({id}, 0, speaker.lsp.view());
    }
    topology_ = std::move(builder).build();
    island_ = find_island(topology_, std::move(reader).finish(), {}, topology_.find({self}));
  }

  [[nodiscard]] Ids members() const {
    Ids result;
    for (const auto index : topology_.node_indexes()) {
      if (island_.graph.has_node[index]) {
        result.push_back(topology_.id(index).value);
      }
    }
    return result;
  }

  [[nodiscard]] Metrics eligible(std::uint64_t from, std::uint64_t to) const {
    Metrics result;
    for (const auto arc : topology_.arcs_between(topology_.find({from}), topology_.find({to}))) {
      if (graph().has_arc[arc]) {
        result.push_back(topology_.arc(arc).metric);
      }
    }
    return result;
  }

  [[nodiscard]] const IslandGraph& graph() const { return island_.graph; }
  [[nodiscard]] std::uint64_t root() const { return topology_.id(graph().root).value; }
  [[nodiscard]] std::string standing(std::uint64_t id) const {
    return explain(island_.standings[topology_.find({id})]);
  }

 private:
  std::map<std::uint64_t, Speaker> speakers_;
  topology::Topology topology_;
  Membership island_;
};

TEST_F(MrtIsland, EachOutsiderHasItsReason) {
  for (std::uint64_t id = 0x200; id <= 0x700; id += 0x100) {
    link(0x100, id);
  }
  link(0x300, 0x800);
  node(0x300).lsp = LspContent().m_bit(2);
  node(0x400).lsp.profile({0, 221});
  node(0x500).overloaded = true;
  node(0x600).lsp.profile({0, 0, 128, 70, 70});
  node(0x700).lsp.profile({0, 0, 1, 70, 71}).profile({0, 0, 2, 72, 73});
  compute();
  EXPECT_EQ(members(), (Ids{0x100, 0x200}));
  EXPECT_EQ(standing(0x200), "member");
  EXPECT_EQ(standing(0x300), "no M-bit");
  EXPECT_EQ(standing(0x400), "another profile");
  EXPECT_EQ(standing(0x500), "overloaded");
  EXPECT_EQ(standing(0x600), "conflicting MT-IDs");
  EXPECT_EQ(standing(0x700), "conflicting profiles");
  EXPECT_EQ(standing(0x800), "no eligible link");
}

TEST_F(MrtIsland, AnOverloadedOrUnknownRouterHasNoIsland) {
  link(0x100, 0x200);
  node(0x100).overloaded = true;
  for (const std::uint64_t self : Ids{0x100, 0x900}) {
    compute(self);
    EXPECT_EQ(members(), Ids{});
    EXPECT_EQ(graph().root, topology::kNoNode);
    EXPECT_EQ(standing(0x200), "this router is in no island");
  }
}

TEST_F(MrtIsland, OneWayAndDrainedLinksAreLeftOut) {
  node(0x100).entries.emplace_back(0x200, 10);
  node(0x200);
  link(0x100, 0x300, 0xfffffe, 10);
  link(0x100, 0x400, 10, 0xffffff);
  link(0x100, 0x500, 0xfffffd, 0xfffffd);
  node(0x100).entries.emplace_back(0x500, 0xfffffd);
  compute();
  EXPECT_EQ(members(), (Ids{0x100, 0x500}));
  EXPECT_EQ(eligible(0x100, 0x500).size(), 1U);
}

TEST_F(MrtIsland, TheRootHasTheLowestPriorityThenTheHighestRouterIdThenSystemId) {
  for (const std::uint64_t id : Ids{0x100, 0x200, 0x300}) {
    link(id, 0x301, 10, 0);
  }
  compute();
  EXPECT_EQ(root(), 0x300U);
  node(0x200).lsp.tlv(134, {128, 0, 0, 0});
  node(0x300).lsp.tlv(134, {1, 1, 1, 1});
  compute();
  EXPECT_EQ(root(), 0x200U);
  node(0x100).lsp.profile({0, 0, 127});
  node(0x900).lsp.profile({0, 0, 0});
  compute();
  EXPECT_EQ(root(), 0x100U);
}

TEST_F(MrtIsland, EitherEndCanMakeALinkIneligible) {
  link(0x100, 0x200, 10, 20);
  link(0x100, 0x300, 10, 20);
  node(0x100).lsp.ineligible({0, 0x200, 10});
  node(0x300).lsp.ineligible({0, 0x100, 20});
  compute();
  EXPECT_EQ(members(), Ids{0x100});
}

TEST_F(MrtIsland, AnEntryForAnotherMetricTopologyOrNeighbourNamesNoLink) {
  link(0x100, 0x200);
  node(0x100).lsp.m_bit(2).ineligible({0, 0x200, 11}).ineligible({2, 0x200, 10});
  node(0x100).lsp.ineligible({0, 0x900, 10});
  compute();
  EXPECT_EQ(members(), (Ids{0x100, 0x200}));
}

TEST_F(MrtIsland, OneIneligibleInterfaceRemovesTheLan) {
  for (const std::uint64_t id : Ids{0x100, 0x200, 0x300}) {
    link(id, 0x101, 10, 0);
  }
  node(0x300).lsp.profile({0, 221}).ineligible({0, 0x101, 10});
  compute();
  EXPECT_EQ(members(), Ids{0x100});
}

TEST_F(MrtIsland, ParallelLinksAreToldApartByMetricOrAllThatCouldMatchGo) {
  struct Case {
    Metrics far;
    std::optional<Metric> named;
    Metrics left;
  };
  const std::vector<Case> cases = {{{10, 20, 20}, 10, {20, 20}},
                                   {{10, 20, 20}, 20, {10}},
                                   {{10, 10, 20}, 10, {20}},
                                   {{30, 40, 50}, 10, {}},
                                   {{10, 20, 20}, std::nullopt, {}}};
  for (const Case& test : cases) {
    clear();
    link(0x100, 0x200, 10, test.far[0]);
    link(0x100, 0x200, 20, test.far[1]);
    link(0x100, 0x200, 20, test.far[2]);
    node(0x100).lsp.ineligible({0, 0x200, test.named});
    compute();
    EXPECT_EQ(eligible(0x100, 0x200), test.left) << testing::PrintToString(test.far);
    EXPECT_EQ(eligible(0x200, 0x100).size(), test.left.size());
  }
}

TEST_F(MrtIsland, EveryMemberOfARandomNetworkFindsTheSameIsland) {
  std::size_t compared = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 engine(seed);
    const auto below = [&engine](unsigned limit) {
      return static_cast<unsigned>(engine() % limit);
    };
    const auto any_router = [&] { return NodeId::of_system(1 + below(12)).value; };
    const auto any_metric = [&] { return below(12) == 0 ? kDrainedMetric : 1 + below(2); };
    clear();
    for (int count = 0; count < 24; ++count) {
      const std::uint64_t router = any_router();
      const std::uint64_t neighbor = below(4) == 0 ? 0x101 + below(2) : any_router();
      const Metric metric = any_metric();
      link(router, neighbor, metric, any_metric());
      node(router).overloaded = below(10) == 0;
      node(router).lsp.tlv(134, {0, 0, 0, static_cast<std::uint8_t>(below(3))});
      if (below(8) == 0) {
        node(router).lsp.ineligible({0, neighbor, metric});
      }
    }
    compute(any_router());
    const IslandGraph expected = graph();
    for (const std::uint64_t member : members()) {
      if (!NodeId{member}.is_pseudonode()) {
        compute(member);
        ASSERT_EQ(graph(), expected) << "seed " << seed;
        ++compared;
      }
    }
  }
  EXPECT_GT(compared, 1000U);
}

}  // namespace
}  // namespace detour::mrt
