// SPDX-License-Identifier: GPL-2.0-or-later
// Networks for the tree tests, written as lists of links or drawn at random.
#pragma once

#include <cstdint>
#include <memory>
#include <random>
#include <set>
#include <vector>

#include "mrt/trees/proxy_nodes.hpp"
#include "mrt/trees/trees.hpp"

namespace detour::mrt::test {

using topology::ArcIndex;
using topology::NodeId;
using topology::NodeIndex;
using topology::Topology;

constexpr NodeId router(std::uint64_t number) { return NodeId::of_system(number); }
constexpr NodeId lan(std::uint64_t dis, std::uint8_t number = 1) {
  return NodeId::of_system(dis, number);
}
topology::Prefix numbered_prefix(std::uint32_t number);

struct Link {
  NodeId a;
  NodeId b;
  topology::Metric a_to_b = 10;
  topology::Metric b_to_a = 10;
};

struct Network {
  std::vector<Link> links;
  NodeId root = router(1);
  std::set<NodeId> outside = {};
  std::set<NodeId> overloaded = {};                     // Outside too.
  std::set<std::pair<NodeId, NodeId>> ineligible = {};  // All links between the two.
  std::vector<topology::AdvertisedPrefix> prefixes = {};

  void add_lan(NodeId pseudonode, const std::vector<std::uint64_t>& members);
  // Nodes and entries reach the builder in the order of `links`.
  [[nodiscard]] std::shared_ptr<const Topology> topology() const;
  // What the root reaches.
  [[nodiscard]] IslandGraph island(const Topology& topology) const;
  [[nodiscard]] Trees trees(NodeId source) const;
};

// Up to 14 routers, with LANs, parallel links, uneven metrics, a partial island and prefixes.
Network random_network(std::uint32_t seed);

}  // namespace detour::mrt::test
