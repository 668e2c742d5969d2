// SPDX-License-Identifier: GPL-2.0-or-later
// The damped estimate, the network's convergence time, and the hold.
#include "mrt/island/convergence.hpp"

#include <gtest/gtest.h>

namespace detour::mrt {
namespace {

using std::chrono::microseconds;
using std::chrono::milliseconds;

TEST(MrtConvergence, TheNetworksTimeIsTheLargestWithinTheBounds) {
  const ConvergenceBounds bounds = {milliseconds(50), milliseconds(200)};
  EXPECT_EQ(network_convergence_time(255, {}).count(), 1000);
  EXPECT_EQ(network_convergence_time(0, bounds).count(), 50);
  EXPECT_EQ(network_convergence_time(120, bounds).count(), 120);
  EXPECT_EQ(network_convergence_time(255, bounds).count(), 200);
}

TEST(MrtConvergence, TheEstimateRisesAtOnceAndSaturates) {
  ConvergenceEstimate estimate;
  EXPECT_FALSE(estimate.record(microseconds(5000)));
  EXPECT_EQ(estimate.milliseconds(), 10);
  EXPECT_TRUE(estimate.record(microseconds(30000)));
  EXPECT_EQ(estimate.milliseconds(), 80);
  EXPECT_TRUE(estimate.record(std::chrono::hours(1)));
  EXPECT_EQ(estimate.milliseconds(), 255);
}

TEST(MrtConvergence, TheEstimateFallsToTheWorstOfManyFasterRuns) {
  ConvergenceEstimate estimate;
  estimate.record(milliseconds(70));
  estimate.record(milliseconds(15));
  for (unsigned run = 2; run < ConvergenceEstimate::kRunsBeforeFalling; ++run) {
    ASSERT_FALSE(estimate.record(milliseconds(1)));
  }
  EXPECT_TRUE(estimate.record(milliseconds(1)));
  EXPECT_EQ(estimate.milliseconds(), 40);
}

TEST(MrtConvergence, JitterAroundAStepChangesTheEstimateOnce) {
  ConvergenceEstimate estimate;
  int changes = 0;
  for (int run = 0; run < 1000; ++run) {
    changes += estimate.record(microseconds(run % 7 == 0 ? 10100 : 9900)) ? 1 : 0;
  }
  EXPECT_EQ(changes, 1);
}

TEST(MrtHold, EachChangeRestartsIt) {
  Hold hold;
  const Time start;
  EXPECT_FALSE(hold.remaining(start));
  EXPECT_EQ(hold.note_change(start, milliseconds(1000)).count(), 1000);
  EXPECT_EQ(hold.note_change(start + milliseconds(900), milliseconds(1000)).count(), 1000);
  EXPECT_EQ(hold.remaining(start + milliseconds(1000)), milliseconds(900));
}

TEST(MrtHold, ConstantChurnEndsItAfterFourConvergenceTimes) {
  Hold hold;
  Time now;
  while (hold.note_change(now, milliseconds(1000)).count() > 0 &&
         now.time_since_epoch() < std::chrono::minutes(1)) {
    now += milliseconds(100);
  }
  EXPECT_EQ(now.time_since_epoch(), milliseconds(4000));
  hold.end();
  EXPECT_EQ(hold.note_change(now, milliseconds(1000)).count(), 1000);
}

TEST(MrtHold, ADoubtLastsFromTheLastChangeButNotForEver) {
  using std::chrono::seconds;
  Hold hold;
  Time now;
  bool holding = true;
  while (holding && now.time_since_epoch() < std::chrono::hours(1)) {
    now += hold.note_change(now, seconds(1));
    holding = hold.prolong(now, seconds(60));
    if (now.time_since_epoch() < seconds(120)) {
      EXPECT_EQ(hold.remaining(now), seconds(59));
    }
    now += seconds(9);
  }
  EXPECT_EQ(now.time_since_epoch(), seconds(190));
}

}  // namespace
}  // namespace detour::mrt
