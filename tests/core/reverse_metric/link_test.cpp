// SPDX-License-Identifier: GPL-2.0-or-later
// Which offset each LSP entry gets.
#include "reverse_metric/link.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace detour::reverse_metric {
namespace {

constexpr Metric kMax = 16777214;
constexpr NodeId kSelf = NodeId::of_system(1);
constexpr NodeId kB = NodeId::of_system(2);
constexpr NodeId kC = NodeId::of_system(3);
constexpr NodeId kD = NodeId::of_system(4);

constexpr ReverseMetric whole_lan(Metric metric) { return {.metric = metric, .whole_lan = true}; }

TEST(Offset, IsCappedByStyleAndFlagAndNeverLowersTheMetric) {
  const ReverseMetric unreachable{kMax, kMax, false, true};
  EXPECT_EQ(raised({10}, {100}, {}).metric, 110);
  EXPECT_EQ(raised({10, 20}, {kMax, kMax}, {}), (Entry{kMax, kMax, true}));
  EXPECT_EQ(raised({10, 20}, unreachable, {}), (Entry{kMax + 1, kMax + 1, true}));
  EXPECT_EQ(raised({10, 20}, unreachable, {MetricStyle::kNarrow}), (Entry{63, kMax + 1, true}));
  EXPECT_EQ(raised({kMax + 1}, {5}, {}).metric, kMax + 1);
}

TEST(Offset, WithoutATeOffsetOnlyTheDraftsMoveTheTeMetric) {
  EXPECT_EQ(raised({10, 20}, {100}, {}).te_metric, 20);
  EXPECT_EQ(raised({10, 20}, {100}, {.dialect = Dialect::kDraft}).te_metric, 120);
  EXPECT_EQ(raised({10}, {100, 7}, {}).te_metric, std::nullopt);
}

class LinkTest : public testing::Test {
 protected:
  void hear(NodeId neighbor, std::uint64_t mac, const ReverseMetric& value, bool up = true) {
    received_.push_back({neighbor, mac, up, value});
    link.received = received_;
  }
  void send(const ReverseMetric& value) { link.sending = Sending{value, Source::kConfig, value}; }
  void become_dis() { link.lan = link.dis = true; }

  [[nodiscard]] Verdict verdict(std::size_t index) const {
    return verdict_on(link, link.received[index]);
  }
  [[nodiscard]] std::vector<Metric> members() const {
    std::vector<Metric> metrics;
    for (const NodeId member : {kSelf, kB, kC, kD}) {
      metrics.push_back(pseudonode_entry(link, member).metric);
    }
    return metrics;
  }

  std::map<NodeId, Metric> configured;
  Link link{.self = kSelf,
            .configured = {10, 20},
            .policy = ReceivePolicy::kEnable,
            .sending = {},
            .received = {},
            .neighbor_values = &configured};

 private:
  std::vector<Received> received_;
};

using Metrics = std::vector<Metric>;

TEST_F(LinkTest, BothEndsSendingGivesTheLargerOffsetNotTheSum) {
  send({100, 5});
  hear(kB, 2, {30, 50});
  EXPECT_EQ(own_entry(link), (Entry{110, 70}));
  EXPECT_EQ(verdict(0), Verdict::kLargerOffset);
}

TEST_F(LinkTest, InboundOnlyKeepsTheOwnMetricButMarksTheLink) {
  link.sending = Sending{{kMax}};
  EXPECT_EQ(own_entry(link), (Entry{10, 20, true}));
}

TEST_F(LinkTest, AnOffsetNeedsReceiveAndAnAdjacency) {
  hear(kB, 2, {30}, false);
  EXPECT_EQ(own_entry(link).metric, 10);
  EXPECT_EQ(verdict(0), Verdict::kAdjacencyNotUp);
  hear(kB, 2, {30});
  EXPECT_EQ(own_entry(link).metric, 40);
  link.policy = ReceivePolicy::kIgnore;
  EXPECT_EQ(own_entry(link).metric, 10);
  EXPECT_EQ(verdict(1), Verdict::kReceiveOff);
}

TEST_F(LinkTest, OnALanOnlyTheDisActsAndOnlyInThePseudonode) {
  link.lan = true;
  hear(kB, 2, {30});
  EXPECT_EQ(verdict(0), Verdict::kNotDis);
  become_dis();
  EXPECT_EQ(own_entry(link).metric, 10);
  EXPECT_EQ(members(), (Metrics{0, 30, 0, 0}));
}

TEST_F(LinkTest, TheHighestMacWinsTheWholeLanAndTheDisBeatsIt) {
  become_dis();
  hear(kB, 9, whole_lan(30));
  hear(kC, 3, whole_lan(500));
  EXPECT_EQ(members(), (Metrics{30, 30, 30, 30}));
  EXPECT_EQ(verdict(1), Verdict::kHigherMac);
  send(whole_lan(7));
  EXPECT_EQ(members(), (Metrics{7, 7, 7, 7}));
  EXPECT_EQ(verdict(0), Verdict::kConfiguredOnDis);
}

TEST_F(LinkTest, TheDialectsDifferOverAMembersOwnOffsetUnderWholeLan) {
  become_dis();
  hear(kB, 2, {5});
  hear(kC, 3, {900});
  hear(kD, 4, whole_lan(100));
  EXPECT_EQ(members(), (Metrics{100, 100, 900, 100}));
  EXPECT_EQ(verdict(0), Verdict::kLargerOffset);
  link.dialect = Dialect::kDraft;
  EXPECT_EQ(members(), (Metrics{100, 5, 900, 100}));
}

TEST_F(LinkTest, IgnoreWholeLanStillDrainsTheSender) {
  become_dis();
  link.policy = ReceivePolicy::kIgnoreWholeLan;
  hear(kB, 2, whole_lan(30));
  EXPECT_EQ(members(), (Metrics{0, 30, 0, 0}));
  EXPECT_EQ(verdict(0), Verdict::kAppliedToSenderOnly);
}

TEST_F(LinkTest, AValueOnTheDisBeatsAnythingReceivedButNotItsOwnDrain) {
  become_dis();
  configured[kB] = 3;
  hear(kB, 2, {kMax});
  hear(kC, 3, whole_lan(100));
  EXPECT_EQ(members(), (Metrics{100, 3, 100, 100}));
  EXPECT_EQ(verdict(0), Verdict::kConfiguredOnDis);
  send(whole_lan(50));
  EXPECT_EQ(members(), (Metrics{50, 50, 50, 50}));
}

TEST_F(LinkTest, ASendingDisRaisesItsOwnEntryWithReceiveOff) {
  become_dis();
  link.policy = ReceivePolicy::kIgnore;
  send({40, 4});
  EXPECT_EQ(members(), (Metrics{40, 0, 0, 0}));
  EXPECT_EQ(pseudonode_entry(link, kSelf).te_metric, std::nullopt);
  link.te_enabled = true;
  EXPECT_EQ(pseudonode_entry(link, kSelf).te_metric, 4);
  EXPECT_EQ(pseudonode_entry(link, kB).te_metric, std::nullopt);
}

}  // namespace
}  // namespace detour::reverse_metric
