// SPDX-License-Identifier: GPL-2.0-or-later
// Carries the facts down the tree.
#include "fast_reroute/path_facts.hpp"

#include <algorithm>
#include <iterator>

namespace detour::fast_reroute {
namespace {

using Routers = std::vector<topology::NodeId>;

void merge(PathFacts& into, const PathFacts& other) {
  into.routers_ahead = std::max(into.routers_ahead, other.routers_ahead);
  if (!into.marked) {
    into.marked = other.marked;
  } else if (other.marked && !std::includes(into.marked->begin(), into.marked->end(),
                                            other.marked->begin(), other.marked->end())) {
    Routers both;
    std::set_union(into.marked->begin(), into.marked->end(), other.marked->begin(),
                   other.marked->end(), std::back_inserter(both));
    into.marked = std::make_shared<const Routers>(std::move(both));
  }
}

}  // namespace

std::uint32_t ShortestPaths::add_node(topology::NodeId id, Parents parents) {
  Node node{.ending = {}, .passing = {}, .has_unmarked_path = parents.empty()};
  for (const std::uint32_t parent : parents) {
    merge(node.ending, nodes_[parent].passing);
    node.has_unmarked_path = node.has_unmarked_path || nodes_[parent].has_unmarked_path;
  }
  const bool is_ahead = !parents.empty() && !id.is_pseudonode();
  node.ending.routers_ahead += is_ahead ? 1 : 0;
  node.passing = node.ending;
  reached_.push_back(id);
  if (is_ahead && node.has_unmarked_path && is_marked_(id)) {
    merge(node.passing, {0, std::make_shared<const Routers>(1, id)});
    node.has_unmarked_path = false;
  }
  nodes_.push_back(std::move(node));
  return static_cast<std::uint32_t>(nodes_.size() - 1);
}

void ShortestPaths::add_prefix(const topology::Prefix& prefix, Parents parents) {
  PathFacts& facts = prefixes_.emplace_back(prefix, PathFacts{}).second;
  for (const std::uint32_t parent : parents) {
    merge(facts, nodes_[parent].ending);
  }
}

// isisd has a vertex for each kind of TLV that gives a prefix.
void ShortestPaths::finish() {
  nodes_ = {};
  std::sort(reached_.begin(), reached_.end());
  std::sort(prefixes_.begin(), prefixes_.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t index = prefixes_.size(); index-- > 1;) {
    if (prefixes_[index].first == prefixes_[index - 1].first) {
      merge(prefixes_[index - 1].second, prefixes_[index].second);
    }
  }
}

bool ShortestPaths::reaches(topology::NodeId router) const {
  return std::binary_search(reached_.begin(), reached_.end(), router);
}

const PathFacts* ShortestPaths::find(const topology::Prefix& prefix) const {
  const auto found = std::partition_point(prefixes_.begin(), prefixes_.end(),
                                          [&](const auto& one) { return one.first < prefix; });
  return found != prefixes_.end() && found->first == prefix ? &found->second : nullptr;
}

}  // namespace detour::fast_reroute
