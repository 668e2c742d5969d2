// SPDX-License-Identifier: GPL-2.0-or-later
// From what is sent to what is wanted, and what is measured and told apart on the way.
#include "reverse_metric/move.hpp"

#include <gtest/gtest.h>

#include "reverse_metric/step_run.hpp"
#include "reverse_metric/traffic.hpp"

namespace detour::reverse_metric {
namespace {

using namespace std::chrono_literals;
using Offsets = std::vector<std::pair<Metric, Metric>>;

std::optional<Sending> sending(Metric offset, bool whole_lan = false, bool own = true) {
  const ReverseMetric value{.metric = offset, .whole_lan = whole_lan};
  return Sending{value, Source::kConfig, own ? std::optional(value) : std::nullopt};
}

// The own and the sent offset after each move.
Offsets way(std::optional<Sending> now, const std::optional<Sending>& wanted) {
  Offsets offsets;
  for (auto move = next_move(now, wanted); move && offsets.size() < 9;
       move = next_move(now, wanted)) {
    now = moved(now, wanted, move->reach, move->to);
    offsets.emplace_back(own_offset(now), sent_offset(now));
  }
  EXPECT_EQ(now, wanted);
  return offsets;
}

TEST(Move, ALinksDirectionsGoTogether) {
  EXPECT_EQ(way({}, sending(100)), (Offsets{{100, 100}}));
  EXPECT_EQ(way(sending(100), {}), (Offsets{{0, 0}}));
  EXPECT_EQ(way({}, sending(100, false, false)), (Offsets{{0, 100}}));
  EXPECT_EQ(way(sending(100, false, false), sending(100)), (Offsets{{100, 100}}));
}

TEST(Move, AWholeLanAndTheOwnEntryGoApart) {
  EXPECT_EQ(way({}, sending(100, true)), (Offsets{{0, 100}, {100, 100}}));
  EXPECT_EQ(way(sending(100, true), {}), (Offsets{{0, 100}, {0, 0}}));
  EXPECT_EQ(way(sending(100), sending(100, true)), (Offsets{{100, 0}, {100, 100}}));
}

TEST(Move, NoTlvGoesOutWhileOnlyTheOwnEntryIsRaised) {
  const Sending first = moved({}, sending(100), {.own = true}, 100).value_or(Sending{});
  EXPECT_TRUE(first.withheld);
  const Sending step = moved({}, sending(100), {.own = true, .sent = true}, 7)
                           .value_or(Sending{.value = {}, .withheld = true});
  EXPECT_FALSE(step.withheld);
  EXPECT_EQ(step.value.metric, 7);
}

TEST(RouterDrain, TakesNoEntryToTheCap) {
  EXPECT_EQ(router_drain_offset(MetricStyle::kWide, std::array{10U, 500U}), 16'000'000);
  EXPECT_EQ(router_drain_offset(MetricStyle::kWide, std::array{1'000'000U, 16'777'214U}),
            15'777'214);
  EXPECT_EQ(router_drain_offset(MetricStyle::kNarrow, std::array{10U, 40U, 63U}), 23);
}

TEST(StepRun, GoesOneWayWithPauses) {
  StepRun run;
  const Time start = Time() + 1h;
  EXPECT_FALSE(run.continues(0, 10, start));
  EXPECT_TRUE(run.continues(10, 20, start + 100ms));
  EXPECT_FALSE(run.continues(20, 30, start + 110ms));
  EXPECT_FALSE(run.continues(30, 20, start + 1s));
  EXPECT_TRUE(run.continues(20, 0, start + 2s));
  EXPECT_FALSE(run.continues(0, 0, start + 3s));
  EXPECT_FALSE(run.continues(0, 0, start + 4s));
}

TEST(TrafficMeter, OnePacketShowsForAWholeSecond) {
  TrafficMeter meter;
  const Time start = Time() + 1h;
  meter.record(start, 5);
  meter.record(start + 900ms, 5);
  EXPECT_FALSE(meter.covers_window());
  meter.record(start + 1s, 6);
  EXPECT_TRUE(meter.covers_window());
  meter.record(start + 1999ms, 6);
  EXPECT_EQ(meter.packets_per_second(), 1);
  meter.record(start + 2s, 6);
  EXPECT_EQ(meter.packets_per_second(), 0);
  meter.record(start + 3s, 26);
  EXPECT_EQ(meter.packets_per_second(), 20);
}

}  // namespace
}  // namespace detour::reverse_metric
