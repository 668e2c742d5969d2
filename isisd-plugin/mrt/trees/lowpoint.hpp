// SPDX-License-Identifier: GPL-2.0-or-later
// Interface ordering and the lowpoint search (RFC 7811, sections 5.1 and 4.3).
#pragma once

#include <span>
#include <vector>

#include "mrt/island/island_graph.hpp"

namespace detour::mrt {

struct Interface {
  topology::NodeIndex to = topology::kNoNode;
  topology::ArcIndex arc = topology::kNoArc;
};

// Each node's arcs within the island, by metric and then by the neighbour's ID.
class OrderedInterfaces {
 public:
  OrderedInterfaces(const topology::Topology& topology, const IslandGraph& island);

  [[nodiscard]] std::span<const Interface> of(topology::NodeIndex node) const {
    return std::span(interfaces_).subspan(first_[node], first_[node + 1] - first_[node]);
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Interface> interfaces_;
};

// A node's two ways toward the root.
struct Parents {
  Interface dfs;
  Interface lowpoint;  // The DFS parent again where nothing leads above the node.
};

std::vector<Parents> find_parents(const topology::Topology& topology,
                                  const OrderedInterfaces& interfaces, topology::NodeIndex root);

}  // namespace detour::mrt
