// SPDX-License-Identifier: GPL-2.0-or-later
// What the order of moving needs to know of the shortest paths to each prefix.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "topology/prefix.hpp"

namespace detour::fast_reroute {

struct PathFacts {
  int routers_ahead = 0;  // On the longest of the paths.
  // The first marked router of each path, unless the path ends there. Null if there is none.
  std::shared_ptr<const std::vector<topology::NodeId>> marked = {};
};

// Takes one SPF's vertices, each after its parents, which are given by the numbers it returned.
class ShortestPaths {
 public:
  using Parents = std::span<const std::uint32_t>;

  explicit ShortestPaths(std::function<bool(topology::NodeId)> is_marked)
      : is_marked_(std::move(is_marked)) {}

  std::uint32_t add_node(topology::NodeId id, Parents parents);
  void add_prefix(const topology::Prefix& prefix, Parents parents);
  void finish();

  // Null if the SPF did not reach it.
  [[nodiscard]] const PathFacts* find(const topology::Prefix& prefix) const;
  [[nodiscard]] bool reaches(topology::NodeId router) const;

 private:
  struct Node {
    PathFacts ending;   // For a path that ends here.
    PathFacts passing;  // For one that goes on.
    bool has_unmarked_path = false;
  };

  std::function<bool(topology::NodeId)> is_marked_;
  std::vector<Node> nodes_;
  std::vector<topology::NodeId> reached_;
  std::vector<std::pair<topology::Prefix, PathFacts>> prefixes_;
};

}  // namespace detour::fast_reroute
