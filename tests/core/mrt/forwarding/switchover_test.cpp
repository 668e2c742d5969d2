// SPDX-License-Identifier: GPL-2.0-or-later
// Whole networks move from one pair of trees to another, each router by its own clock.
#include "mrt/forwarding/switchover.hpp"

#include <gtest/gtest.h>

#include <map>

#include "own_links.hpp"

namespace detour::mrt::test {
namespace {

using std::chrono::milliseconds;
using PathsByRouter = std::map<NodeId, ColourPaths>;

// Over every equal-cost next hop. A path that is longer than the network is a loop.
bool delivers(const PathsByRouter& routers, NodeId source, NodeId destination, Colour colour) {
  std::set<NodeId> reached{source};
  for (std::size_t hops = 0; hops <= routers.size(); ++hops) {
    reached.erase(destination);
    std::set<NodeId> next;
    for (const NodeId router : reached) {
      const auto links = routers.at(router).links_to(destination, colour);
      if (links.empty()) {
        return false;
      }
      for (const mrt::Link* link : links) {
        next.insert(link->id.neighbor);
      }
    }
    reached = next;
  }
  return reached.empty();
}

std::size_t broken_paths(const PathsByRouter& routers) {
  std::size_t broken = 0;
  for (const auto& source : routers) {
    for (const auto& destination : routers) {
      for (const Colour colour : kColours) {
        broken += delivers(routers, source.first, destination.first, colour) ? 0 : 1;
      }
    }
  }
  return broken;
}

// Gives the network another root and other metrics. Each router's hold ends up to `skew` late.
// Returns how many paths were broken, summed over every moment at which a router changed.
std::size_t broken_while_moving(std::uint32_t seed, milliseconds step, milliseconds skew) {
  Network network = random_network(seed);
  network.outside = network.overloaded = {};
  network.ineligible = {};
  PathsByRouter routers;
  for (const Link& link : network.links) {
    for (const NodeId id : {link.a, link.b}) {
      if (!id.is_pseudonode() && !routers.contains(id)) {
        routers[id].update(inputs_of(network, id), Time());
      }
    }
  }
  EXPECT_EQ(broken_paths(routers), 0U) << "seed " << seed;

  std::mt19937 random(seed);
  network.root = router(1 + random() % routers.size());
  for (Link& link : network.links) {
    link.a_to_b += random() % 4;
  }
  std::map<NodeId, ColourPaths::Inputs> inputs;
  std::multimap<Time, NodeId> events;
  for (const auto& [id, paths] : routers) {
    inputs[id] = inputs_of(network, id);
    inputs[id].pace.step = step;
    events.emplace(Time() + milliseconds(random() % skew.count()), id);
  }
  std::size_t broken = 0;
  while (!events.empty()) {
    const auto event = events.extract(events.begin());
    ColourPaths& paths = routers[event.mapped()];
    paths.update(inputs[event.mapped()], event.key());
    if (const auto turn = paths.next_turn()) {
      events.emplace(*turn, event.mapped());
    }
    broken += broken_paths(routers);
  }
  for (const auto& [id, paths] : routers) {
    ColourPaths fresh;
    fresh.update(inputs[id], Time());
    for (const auto& destination : routers) {
      for (const Colour colour : kColours) {
        const auto moved = paths.links_to(destination.first, colour);
        const auto wanted = fresh.links_to(destination.first, colour);
        EXPECT_TRUE(std::equal(moved.begin(), moved.end(), wanted.begin(), wanted.end(),
                               [](const auto* a, const auto* b) { return a->id == b->id; }));
      }
    }
  }
  return broken;
}

TEST(Switchover, NoPathBreaksWhileRoutersAreWithinAStepOfEachOther) {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    EXPECT_EQ(broken_while_moving(seed, milliseconds(50), milliseconds(50)), 0U) << "seed " << seed;
  }
}

TEST(Switchover, PathsDoBreakWhenTheOrderIsLost) {
  std::size_t broken = 0;
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    broken += broken_while_moving(seed, milliseconds(20), milliseconds(10000));
  }
  EXPECT_GT(broken, 0U);
}

Network ring(std::uint64_t size) {
  Network network;
  for (std::uint64_t number = 1; number <= size; ++number) {
    network.links.push_back({router(number), router(number % size + 1)});
  }
  return network;
}

std::set<long> delays_to_neighbor(std::uint64_t ring_size, long step) {
  const Trees trees = ring(ring_size).trees(router(1));
  const auto [red, blue] = switchover_delays(trees, 1, {milliseconds(step)});
  return {red.count(), blue.count()};
}

TEST(Switchover, TakesOneStepForEachRouterAhead) {
  EXPECT_EQ(delays_to_neighbor(6, 100), (std::set<long>{0, 400}));
  EXPECT_EQ(delays_to_neighbor(6, 1), (std::set<long>{0, 4 * kShortestStep.count()}));
  EXPECT_EQ(delays_to_neighbor(40, 255), (std::set<long>{0, kLongestSwitchover.count()}));
}

TEST(Switchover, AVeryLargeIslandMovesAtOnce) {
  for (const std::uint64_t size : {20, 800}) {
    Network network = ring(size);
    ColourPaths paths;
    paths.update(inputs_of(network, router(1)), Time());
    EXPECT_FALSE(paths.next_turn());
    network.links.pop_back();
    paths.update(inputs_of(network, router(1)), Time());
    EXPECT_EQ(paths.next_turn().has_value(), size == 20);
  }
}

TEST(Switchover, APatientIslandOfTwoThousandFindsItsOrderInSlices) {
  Network network = ring(2000);
  ColourPaths paths;
  paths.update(inputs_of(network, router(1)), Time());
  network.links.pop_back();
  ColourPaths::Inputs inputs = inputs_of(network, router(1));
  inputs.pace.patient = true;
  int slices = 0;
  do {
    paths.update(inputs, Time());
    ++slices;
  } while (paths.next_turn() == Time());
  EXPECT_GT(slices, 10);
  // Each of the 1,998 routers ahead has a step of its own.
  const auto is_waiting_at = [&](milliseconds time) {
    paths.update(inputs, Time() + time);
    return paths.is_waiting(router(2000), Colour::kRed) ||
           paths.is_waiting(router(2000), Colour::kBlue);
  };
  EXPECT_TRUE(is_waiting_at(1998 * kShortestStep));
  EXPECT_FALSE(is_waiting_at(kLongestPatientSwitchover));
}

TEST(Switchover, ChangesPauseItButNotForEver) {
  Network network = ring(6);
  ColourPaths paths;
  paths.update(inputs_of(network, router(1)), Time());
  network.links.pop_back();
  ColourPaths::Inputs inputs = inputs_of(network, router(1));
  inputs.pace.patient = true;
  Time now = Time() + std::chrono::minutes(1);
  paths.update(inputs, now);
  int pauses = -1;
  do {
    ++pauses;
    inputs.hold = {inputs.hold.count + 1, now, true};
    paths.update(inputs, now);
    now += std::chrono::seconds(4);
    paths.update(inputs, now);
  } while (pauses < 99 && (paths.is_waiting(router(6), Colour::kRed) ||
                           paths.is_waiting(router(6), Colour::kBlue)));
  EXPECT_EQ(pauses, ColourPaths::kMaxPausesInARow);
}

}  // namespace
}  // namespace detour::mrt::test
