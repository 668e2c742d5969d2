// SPDX-License-Identifier: GPL-2.0-or-later
// The GADAG: a direction for every link of an island (RFC 7811, sections 5.5 and 5.6).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mrt/island/island_graph.hpp"

namespace detour::mrt {

// Along the GADAG's arrows or against them. The values are bits.
enum class Direction : std::uint8_t { kIncreasing = 1, kDecreasing = 2 };

class Gadag {
 public:
  using Block = std::uint32_t;

  // The topology must outlive the GADAG.
  Gadag(const topology::Topology& topology, const IslandGraph& island);

  [[nodiscard]] const topology::Topology& topology() const { return *topology_; }
  [[nodiscard]] topology::NodeIndex root() const { return order_.front(); }
  [[nodiscard]] bool contains(topology::NodeIndex node) const {
    return places_[node].block != kNoBlock;
  }

  // The island's nodes in topological order, in which a block's root precedes the block.
  [[nodiscard]] std::span<const topology::NodeIndex> order() const { return order_; }
  [[nodiscard]] std::uint32_t rank(topology::NodeIndex node) const { return places_[node].rank; }

  // The node through which this one's block hangs on the root; kNoNode for the root.
  [[nodiscard]] topology::NodeIndex local_root(topology::NodeIndex node) const {
    return places_[node].local_root;
  }
  // The one block that holds the node and is not rooted at it. The root has block 0 to itself.
  [[nodiscard]] Block block(topology::NodeIndex node) const { return places_[node].block; }
  [[nodiscard]] Block block_count() const { return block_count_; }
  [[nodiscard]] bool in_common_block(topology::NodeIndex a, topology::NodeIndex b) const {
    return block(a) == block(b) || local_root(a) == b || local_root(b) == a;
  }

  [[nodiscard]] bool has_arc(topology::ArcIndex arc) const { return directions_[arc] != 0; }
  [[nodiscard]] bool leads(topology::ArcIndex arc, Direction direction) const {
    return (directions_[arc] & static_cast<std::uint8_t>(direction)) != 0;
  }
  // Parallel links count as one here: they are all cut-links, or none is.
  [[nodiscard]] bool is_cut_link(topology::ArcIndex arc) const {
    return leads(arc, Direction::kIncreasing) && leads(arc, Direction::kDecreasing);
  }

 private:
  class Construction;

  static constexpr Block kNoBlock = ~Block{0};

  struct Place {
    topology::NodeIndex local_root = topology::kNoNode;
    Block block = kNoBlock;
    std::uint32_t rank = 0;
  };

  const topology::Topology* topology_;
  std::vector<Place> places_;
  std::vector<std::uint8_t> directions_;
  std::vector<topology::NodeIndex> order_;
  Block block_count_ = 1;
};

}  // namespace detour::mrt
