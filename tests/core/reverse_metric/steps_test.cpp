// SPDX-License-Identifier: GPL-2.0-or-later
// Loop-free steps, judged on random networks by every router's next hops at every offset.
#include <gtest/gtest.h>

#include <bitset>
#include <random>

#include "core/reverse_metric/rising_network.hpp"

namespace detour::reverse_metric::test {
namespace {

constexpr int kMostNodes = 14;
// More than any way round, so it stands for the maximum.
constexpr Metric kTop = 90;

// For each destination and router, the routers that it sends to. Floyd and Warshall's algorithm,
// which shares nothing with the code under test.
using NextHops = std::vector<std::array<std::bitset<kMostNodes>, kMostNodes>>;

NextHops next_hops(const RisingNetwork& network, Metric offset) {
  constexpr long kFar = 1'000'000;
  const int size = network.size();
  long hop[kMostNodes][kMostNodes];
  long best[kMostNodes][kMostNodes];
  std::fill_n(&hop[0][0], kMostNodes * kMostNodes, kFar);
  for (const auto& entry : network.entries) {
    const Metric added = entry.rises ? std::clamp(offset, network.floor, network.ceiling) : 0;
    hop[entry.from][entry.to] = std::min<long>(hop[entry.from][entry.to], entry.metric + added);
  }
  for (int lan = network.routers; lan < size; ++lan) {
    for (int from = 0; from < network.routers; ++from) {
      for (int to = 0; to < network.routers; ++to) {
        hop[from][to] = std::min(hop[from][to], hop[from][lan] + hop[lan][to]);
      }
    }
  }
  std::copy_n(&hop[0][0], kMostNodes * kMostNodes, &best[0][0]);
  for (int node = 0; node < network.routers; ++node) {
    best[node][node] = 0;
  }
  for (int via = 0; via < network.routers; ++via) {
    for (int from = 0; via != network.overloaded && from < network.routers; ++from) {
      for (int to = 0; to < network.routers; ++to) {
        best[from][to] = std::min(best[from][to], best[from][via] + best[via][to]);
      }
    }
  }

  std::vector<std::vector<std::pair<int, Metric>>> destinations = network.prefixes;
  for (int node = 0; node < network.routers; ++node) {
    destinations.push_back({{node, 0}});
  }
  NextHops all(destinations.size());
  for (std::size_t index = 0; index < destinations.size(); ++index) {
    std::vector<long> distance(network.routers, kFar);
    for (int from = 0; from < network.routers; ++from) {
      for (const auto& [home, metric] : destinations[index]) {
        distance[from] = std::min(distance[from], best[from][home] + metric);
      }
    }
    for (int from = 0; from < network.routers; ++from) {
      for (int to = 0; to < network.routers; ++to) {
        all[index][from][to] = to != from && to != network.overloaded && distance[from] < kFar &&
                               hop[from][to] + distance[to] == distance[from];
      }
    }
  }
  return all;
}

bool can_loop(const NextHops& one, const NextHops& other) {
  for (std::size_t index = 0; index < one.size(); ++index) {
    std::bitset<kMostNodes> left;
    left.set();
    for (bool shrank = true; shrank;) {
      shrank = false;
      for (int node = 0; node < kMostNodes; ++node) {
        if (left[node] && ((one[index][node] | other[index][node]) & left).none()) {
          left[node] = false;
          shrank = true;
        }
      }
    }
    if (left.any()) {
      return true;
    }
  }
  return false;
}

// The judge tries every pair of offsets at which next hops differ, and assumes nothing about them.
class Judge {
 public:
  explicit Judge(const RisingNetwork& network) {
    for (Metric offset = 0; offset <= kTop; ++offset) {
      if (NextHops hops = next_hops(network, offset); states_.empty() || hops != states_.back()) {
        states_.push_back(std::move(hops));
      }
      state_at_.push_back(states_.size() - 1);
    }
  }

  [[nodiscard]] bool loops(Metric one, Metric other) const {
    return can_loop(states_[state_at_[one]], states_[state_at_[other]]);
  }

  [[nodiscard]] std::size_t fewest_steps(Metric from, Metric to) const {
    std::vector<std::size_t> steps(states_.size(), kTop + 1);
    const std::size_t first = state_at_[std::min(from, to)];
    const std::size_t last = state_at_[std::max(from, to)];
    steps[first] = 0;
    for (std::size_t next = first + 1; next <= last; ++next) {
      for (std::size_t before = first; before < next; ++before) {
        if (steps[before] + 1 < steps[next] && !can_loop(states_[before], states_[next])) {
          steps[next] = steps[before] + 1;
        }
      }
    }
    return std::max<std::size_t>(steps[last], 1);
  }

 private:
  std::vector<NextHops> states_;
  std::vector<std::size_t> state_at_;
};

enum class Drain : std::uint8_t { kLink, kLanMember, kWholeLan, kRouter };

RisingNetwork random_network(std::mt19937& random, Drain drain) {
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  const int spread = 1 + below(7);
  const auto metric = [&] { return static_cast<Metric>(1 + below(spread)); };
  RisingNetwork network{.routers = 4 + below(8), .lans = 1 + below(2)};
  const auto link = [&](int a, int b, bool rises) {
    const Metric there = metric();
    const Metric back = b >= network.routers ? 0 : (below(2) == 0 ? there : metric());
    network.entries.push_back({a, b, there, rises});
    network.entries.push_back({b, a, back, rises});
  };
  for (int node = 0; node < network.routers; ++node) {
    if (node == 0 || below(8) != 0) {
      link(node, (node + 1) % network.routers, node == 0 && drain == Drain::kLink);
    }
    if (const int other = below(network.routers); other != node && below(5) == 0) {
      link(node, other, false);
    }
    for (int lan = network.routers; lan < network.size(); ++lan) {
      const bool drained = node == 0 && lan == network.routers;
      if (below(5) == 0 || (drained && drain != Drain::kLink)) {
        link(node, lan, drained && drain == Drain::kLanMember);
      }
    }
  }
  for (auto& entry : network.entries) {
    entry.rises = entry.rises || (drain == Drain::kRouter && entry.from == 0) ||
                  (drain == Drain::kWholeLan && entry.from == network.routers);
  }
  for (int count = below(5); count > 0; --count) {
    auto& homes = network.prefixes.emplace_back();
    for (int home = 2 + below(2); home > 0; --home) {
      homes.emplace_back(below(network.routers), below(12));
    }
  }
  network.overloaded = below(6) == 0 ? below(network.routers) : -1;
  network.floor = below(6) == 0 ? below(10) : 0;
  network.ceiling = below(6) == 0 ? 10 + below(20) : kTop;
  return network;
}

class Steps : public testing::TestWithParam<Drain> {};

TEST_P(Steps, NoneCanLoopAndNoSequenceIsShorter) {
  std::mt19937 random(7 + static_cast<unsigned>(GetParam()));
  std::size_t most_steps = 0;
  for (int round = 0; round < 250; ++round) {
    const RisingNetwork network = random_network(random, GetParam());
    const Loops loops = network.find_loops();
    const Judge judge(network);
    const auto middle = static_cast<Metric>(random() % 20);
    for (const auto& [from, to] : {std::pair{0U, kTop}, {kTop, 0U}, {middle, kTop}, {middle, 0U}}) {
      const std::vector<Metric> steps = loops.steps(from, to);
      Metric at = from;
      for (const Metric step : steps) {
        ASSERT_FALSE(judge.loops(at, step)) << "round " << round << ": " << at << " to " << step;
        at = step;
      }
      ASSERT_EQ(at, to);
      ASSERT_EQ(steps.size(), judge.fewest_steps(from, to)) << "round " << round;
      ASSERT_EQ(loops.any_between(from, to), judge.loops(from, to)) << "round " << round;
      most_steps = std::max(most_steps, steps.size());
    }
  }
  EXPECT_GE(most_steps, 4);
}

INSTANTIATE_TEST_SUITE_P(Of, Steps,
                         testing::Values(Drain::kLink, Drain::kLanMember, Drain::kWholeLan,
                                         Drain::kRouter));

TEST(StepsOfARing, AreThoseOfTheManual) {
  RisingNetwork ring{.routers = 8};
  for (int node = 0; const Metric metric : {10, 7, 12, 10, 31, 10, 9, 14}) {
    ring.entries.push_back({node, (node + 1) % 8, metric, node == 0});
    ring.entries.push_back({(node + 1) % 8, node, metric, node == 0});
    ++node;
  }
  const std::vector<Metric> up = ring.find_loops().steps(0, 16777214);
  EXPECT_EQ(up, (std::vector<Metric>{16, 36, 54, 82, 16777214}));
  EXPECT_EQ(ring.find_loops().steps(16777214, 0), (std::vector<Metric>{82, 54, 36, 16, 0}));
}

}  // namespace
}  // namespace detour::reverse_metric::test
