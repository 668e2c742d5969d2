// SPDX-License-Identifier: GPL-2.0-or-later
// When a tunnel is proved or refuted, and how many probes that takes.
#include "fast_reroute/prover.hpp"

#include <gtest/gtest.h>

#include <deque>

namespace detour::fast_reroute {
namespace {

using namespace std::chrono_literals;

wire::IpAddress end_of(int number) {
  return {false,
          {10, 0, static_cast<std::uint8_t>(number >> 8), static_cast<std::uint8_t>(number)}};
}

class Proving : public testing::Test {
 protected:
  void run_for(std::chrono::milliseconds span) {
    for (const Time end = now_ + span; now_ < end; now_ += 5ms) {
      while (!on_their_way_.empty() && on_their_way_.front().second + round_trip_ <= now_) {
        prover_.note_answer(on_their_way_.front().first, 0, on_their_way_.front().second, now_);
        on_their_way_.pop_front();
      }
      prover_.advance(now_, allowance_, [&](const wire::IpAddress& address) {
        ++sent_;
        if (works_) {
          on_their_way_.emplace_back(address, now_);
        }
      });
    }
  }
  void want(int count, bool is_in_use) {
    Prover::Tunnels tunnels;
    for (int number = 0; number < count; ++number) {
      tunnels[end_of(number)] = is_in_use;
    }
    prover_.want(tunnels, now_);
  }
  bool is_proved() { return prover_.is_proved(end_of(0)); }

  Prover prover_;
  ProbeAllowance allowance_;
  Time now_{1h};
  std::deque<std::pair<wire::IpAddress, Time>> on_their_way_;
  std::chrono::milliseconds round_trip_{0};
  bool works_ = true;
  int sent_ = 0;
};

TEST_F(Proving, AnIdleTunnelIsFollowedBothWays) {
  want(1, false);
  EXPECT_FALSE(is_proved());
  run_for(10ms);
  EXPECT_TRUE(is_proved());
  works_ = false;
  run_for(3s);
  EXPECT_FALSE(is_proved());
  works_ = true;
  run_for(1100ms);
  EXPECT_TRUE(is_proved());
}

TEST_F(Proving, OneThatComesIntoUseIsRefutedWithinATenthOfASecond) {
  want(1, false);
  run_for(10ms);
  works_ = false;
  want(1, true);
  run_for(70ms);
  EXPECT_TRUE(is_proved());
  run_for(30ms);
  EXPECT_FALSE(is_proved());
}

TEST_F(Proving, ALongPathIsNoFailure) {
  round_trip_ = 300ms;
  want(1, false);
  run_for(1s);
  prover_.take_news();
  want(1, true);
  run_for(5s);
  EXPECT_TRUE(is_proved());
  EXPECT_FALSE(prover_.take_news());
}

TEST_F(Proving, NorIsTimeOffTheProcessor) {
  want(1, true);
  run_for(10ms);
  works_ = false;
  run_for(100ms);
  now_ += 10s;
  run_for(5ms);
  EXPECT_TRUE(is_proved());
}

TEST_F(Proving, AnOldAnswerProvesNothing) {
  want(1, false);
  prover_.note_answer(end_of(0), 0, now_ - 3s, now_);
  prover_.note_answer(end_of(0), 0, now_ + 1s, now_);
  prover_.note_answer(end_of(0), Prover::kWaysBack, now_, now_);
  EXPECT_FALSE(is_proved());
}

TEST_F(Proving, TheRateIsBoundedWhateverTheIslandsSize) {
  want(1000, true);
  run_for(10s);
  EXPECT_LE(sent_, 12 * ProbeAllowance::kPerSecond);
  EXPECT_TRUE(prover_.is_proved(end_of(999)));
  want(1000, false);
  run_for(10s);
  sent_ = 0;
  run_for(80s);
  EXPECT_NEAR(sent_, 80 * 25, 100);
}

}  // namespace
}  // namespace detour::fast_reroute
