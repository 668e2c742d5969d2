// SPDX-License-Identifier: GPL-2.0-or-later
// What is remembered of a failure.
#include "fast_reroute/history.hpp"

#include <gtest/gtest.h>

namespace detour::fast_reroute {
namespace {

using namespace std::chrono_literals;

constexpr LinkId kLink{topology::NodeId::of_system(2), 7};

Failure failure_at(Time time) {
  return {kLink, "eth1", FailureCause::kBfd, std::chrono::system_clock::time_point(86401s + 7ms),
          time};
}

TEST(History, AFailureLastsUntilItsLastRouteHasMoved) {
  History history;
  history.begin(failure_at(Time(1s)));
  EXPECT_TRUE(history.note({{kLink, {10, 1, true}}}, Time(1s)).empty());
  history.begin(failure_at(Time(2s)));
  const std::vector<Failure> over = history.note({{kLink, {0, 2, false}}}, Time(3s));
  ASSERT_EQ(over.size(), 1U);
  EXPECT_EQ(over[0].repaired(), 7U);
  EXPECT_EQ(over[0].duration(Time(9s)), 2s);
  EXPECT_EQ(date_of(over[0]), "1970-01-02T00:00:01.007Z");
}

TEST(History, KeepsOnlyTheLastOfThoseThatRoutesHadUsed) {
  History history;
  history.begin(failure_at(Time()));
  EXPECT_TRUE(history.note({}, Time()).empty());
  EXPECT_TRUE(history.all().empty());
  for (std::size_t count = 1; count <= History::kKept + 1; ++count) {
    history.begin(failure_at(Time()));
    history.note({{kLink, {count, 0, false}}}, Time());
  }
  EXPECT_EQ(history.all().size(), History::kKept);
  EXPECT_EQ(history.all().front().prefixes, 2U);
}

}  // namespace
}  // namespace detour::fast_reroute
