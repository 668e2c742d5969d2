// SPDX-License-Identifier: GPL-2.0-or-later
// Judges the algorithm's answers by brute force. It knows the graph, and nothing of the GADAG.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "core/mrt/trees/network.hpp"

namespace detour::mrt::test {

using NodePair = std::pair<NodeIndex, NodeIndex>;  // The lower index first.

struct Failure {
  NodeIndex node = topology::kNoNode;
  ArcIndex arc = topology::kNoArc;
  NodePair all_links_between{};
};

// Everything that a packet can meet, over all equal-cost choices.
struct Walk {
  bool loops = false;
  std::set<NodeIndex> nodes;  // LANs too; not the start.
  std::set<ArcIndex> arcs;
  std::set<NodePair> links;
  std::set<NodeIndex> ends;
};

class Judge {
 public:
  using HopsOf = std::function<std::vector<HopTable::Hop>(NodeIndex router)>;

  explicit Judge(const Network& network);

  [[nodiscard]] const Topology& topology() const { return *topology_; }
  [[nodiscard]] const IslandGraph& island() const { return island_; }
  // Each router of the island computes for itself.
  [[nodiscard]] const std::map<NodeIndex, Trees>& answers() const { return answers_; }

  [[nodiscard]] bool island_connects(NodeIndex a, NodeIndex b, const Failure& failure) const;
  [[nodiscard]] Walk walk(NodeIndex start, const HopsOf& hops_of) const;
  [[nodiscard]] Walk walk(NodeIndex start, NodeIndex destination, Colour colour) const;

  static constexpr std::uint64_t kFar = std::uint64_t{1} << 60U;
  [[nodiscard]] std::uint64_t distance(NodeIndex a, NodeIndex b) const { return distances_[a][b]; }
  // Each way out of a router, as its arc and the router reached, with the cost.
  [[nodiscard]] std::map<std::pair<ArcIndex, NodeIndex>, std::uint64_t> ways_out(
      NodeIndex router) const;

 private:
  std::shared_ptr<const Topology> topology_;
  IslandGraph island_;
  std::map<NodeIndex, Trees> answers_;
  std::vector<std::vector<std::uint64_t>> distances_;
};

std::vector<HopTable::Hop> hops_in(const NextHops& answers, std::span<const HopIndex> hops);

}  // namespace detour::mrt::test
