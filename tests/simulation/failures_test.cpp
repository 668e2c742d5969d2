// SPDX-License-Identifier: GPL-2.0-or-later
// One thing fails, or is taken out, in each of thousands of random networks; later it returns.
#include <gtest/gtest.h>

#include "simulation/simulated_forwarding.hpp"

namespace detour::mrt::test {
namespace {

using std::chrono::seconds;

constexpr NoticeTimers kDefaultTimers{seconds(30), seconds(30), seconds(10)};
// LSPs then follow each other by just the convergence time, so they race with the end of the hold.
constexpr NoticeTimers kFastTimers{seconds(3), seconds(1), seconds(2)};
constexpr std::chrono::minutes kSettlingTime{10};

// Two in three also get a ring, since only a well connected network has a colour to lose.
Network draw_network(std::uint32_t seed) {
  Network network = random_network(seed);
  std::uint64_t size = 0;
  for (const Link& link : network.links) {
    size = std::max({size, link.a.system_id(), link.b.system_id()});
  }
  std::mt19937 random(~seed);
  for (std::uint64_t number = 1; seed % 3 != 0 && number <= size; ++number) {
    const topology::Metric metric = 1 + random() % 30;
    network.links.push_back({router(number), router(number % size + 1), metric, metric});
  }
  return network;
}

void settle(SimulatedForwarding& simulation, const SimulatedForwarding::Pairs& pairs) {
  simulation.queue().run(simulation.queue().now() + kSettlingTime);
  simulation.demand(pairs, 2);
}

// A router, a link, a LAN or one member's port. The argument says whether it works.
std::function<void(bool)> draw_failure(SimulatedForwarding& simulation, std::mt19937& random) {
  SimulatedIsis& isis = simulation.isis();
  if (random() % 5 < 2) {
    return [&simulation, number = static_cast<int>(random() % isis.size())](bool works) {
      simulation.set_alive(number, works);
    };
  }
  int segment = 0;
  for (int attempt = 0; attempt == 0 || (attempt < 3 && !isis.segments()[segment].lan); ++attempt) {
    segment = static_cast<int>(random() % isis.segments().size());
  }
  std::vector<int> members = isis.segments()[segment].members;
  if (random() % 2 == 0) {
    members = {members[random() % members.size()]};
  }
  return [&isis, segment, members](bool works) { isis.set_plugged(segment, members, works); };
}

std::string fail_and_repair(std::uint32_t seed, NoticeTimers timers, bool patient) {
  SimulatedForwarding simulation(draw_network(seed), timers, patient, seed);
  const auto all = simulation.joined_pairs();
  std::mt19937 random(seed);
  const auto set_working = draw_failure(simulation, random);
  set_working(false);
  const auto survivors = simulation.joined_pairs();
  simulation.demand(survivors, 1);
  settle(simulation, survivors);
  if (!simulation.fault().empty()) {
    return "after the failure, " + simulation.fault();
  }
  simulation.demand(survivors, 1);
  set_working(true);
  settle(simulation, all);
  return simulation.fault();
}

TEST(Failures, OneColourSurvivesOnDefaultTimers) {
  for (std::uint32_t seed = 0; seed < 2500; ++seed) {
    EXPECT_EQ(fail_and_repair(seed, kDefaultTimers, true), "") << "seed " << seed;
  }
}

TEST(Failures, OneColourSurvivesOnFastTimers) {
  for (std::uint32_t seed = 2500; seed < 5000; ++seed) {
    EXPECT_EQ(fail_and_repair(seed, kFastTimers, true), "") << "seed " << seed;
  }
}

TEST(Failures, BothColoursDoBreakWithoutANoticeTime) {
  int broken = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    broken += fail_and_repair(seed, kDefaultTimers, false).empty() ? 0 : 1;
  }
  EXPECT_GE(broken, 10);
}

// A router is overloaded, or a link drained by one end after the other.
std::string take_out_and_restore(std::uint32_t seed) {
  SimulatedForwarding simulation(draw_network(seed), kDefaultTimers, true, seed);
  SimulatedIsis& isis = simulation.isis();
  const auto all = simulation.joined_pairs();
  std::mt19937 random(seed);
  const int segment = static_cast<int>(random() % isis.segments().size());
  const Segment before = isis.segments()[segment];
  const int number = before.members[random() % before.members.size()];
  const bool overload = random() % 2 == 0;

  // Who is left is found on a twin, where the same fails.
  SimulatedForwarding twin(draw_network(seed), kDefaultTimers, true, seed);
  if (overload) {
    twin.set_alive(number, false);
  } else {
    twin.isis().set_plugged(segment, {number}, false);
  }
  const auto survivors = twin.joined_pairs();
  simulation.demand(survivors, 2);
  for (const bool out : {true, false}) {
    if (overload) {
      isis.set_overloaded(number, out);
    }
    for (const auto& [member, metric] : before.metrics) {
      if (!overload && (member == number || !before.lan)) {
        isis.set_metric(segment, member, out ? kDrainedMetric : metric);
      }
    }
    settle(simulation, out ? survivors : all);
  }
  return simulation.fault();
}

TEST(Failures, APlannedChangeCostsNeitherColour) {
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    EXPECT_EQ(take_out_and_restore(seed), "") << "seed " << seed;
  }
}

}  // namespace
}  // namespace detour::mrt::test
