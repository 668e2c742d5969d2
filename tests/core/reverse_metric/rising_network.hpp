// SPDX-License-Identifier: GPL-2.0-or-later
// A network in which one offset is added to some entries, for the tests of loop-free steps.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "reverse_metric/loop_finder.hpp"
#include "topology/builder.hpp"

namespace detour::reverse_metric::test {

// Nodes are numbers: the routers, then the LANs.
struct RisingNetwork {
  struct Entry {
    int from;
    int to;
    Metric metric;
    bool rises = false;
  };

  int routers = 0;
  int lans = 0;
  std::vector<Entry> entries{};
  std::vector<std::vector<std::pair<int, Metric>>> prefixes{};  // Each one's homes and metrics.
  int overloaded = -1;
  Metric floor = 0;
  Metric ceiling = topology::kMaxLinkMetric;

  [[nodiscard]] int size() const { return routers + lans; }
  // In the order of the numbers, so a node's number is its index.
  [[nodiscard]] NodeId id(int node) const { return NodeId::of_system(node + 1, node >= routers); }

  [[nodiscard]] topology::Topology build() const {
    std::vector<std::vector<const Entry*>> by_node(size());
    for (const Entry& entry : entries) {
      by_node[entry.from].push_back(&entry);
    }
    topology::Builder builder;
    for (int node = 0; node < size(); ++node) {
      builder.add_node({id(node), node == overloaded});
      for (const Entry* entry : by_node[node]) {
        builder.add_entry(id(entry->to), entry->rises ? topology::kCutMetric : entry->metric);
      }
    }
    return std::move(builder).build();
  }

  [[nodiscard]] Loops find_loops() const {
    LoopProblem problem;
    problem.topology = build();
    std::vector<topology::AdvertisedPrefix> advertised;
    for (std::size_t index = 0; index < prefixes.size(); ++index) {
      topology::Prefix prefix{.length = 32};
      wire::write_big_endian(std::span(prefix.address).first(4), index);
      for (const auto& [home, metric] : prefixes[index]) {
        advertised.push_back({prefix, metric, id(home)});
      }
    }
    problem.destinations = find_destinations(problem.topology, advertised, {});
    std::map<int, std::vector<topology::Home>> heads;
    for (const Entry& entry : entries) {
      if (entry.rises) {
        heads[entry.from].push_back({static_cast<topology::NodeIndex>(entry.to), entry.metric});
      }
    }
    for (const auto& [tail, some] : heads) {
      problem.rises.push_back({static_cast<topology::NodeIndex>(tail), some, floor, ceiling});
    }

    Loops loops;
    Work work;
    reverse_metric::find_loops(problem, loops, work);
    while (!work.advance()) {
    }
    return loops;
  }
};

}  // namespace detour::reverse_metric::test
