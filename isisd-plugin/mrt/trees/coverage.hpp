// SPDX-License-Identifier: GPL-2.0-or-later
// What the alternates protect, and the single failures that split the island.
#pragma once

#include <cstddef>
#include <vector>

#include "mrt/trees/trees.hpp"

namespace detour::mrt {

struct ProtectionCounts {
  std::size_t node = 0;
  std::size_t link = 0;
  std::size_t none = 0;

  [[nodiscard]] std::size_t total() const { return node + link + none; }
};

struct Coverage {
  // `separated` counts the routers left outside the largest part.
  struct CutVertex {
    topology::NodeIndex node;  // A router or a LAN.
    std::size_t separated;
  };
  struct CutLink {
    topology::NodeIndex near;  // The end toward the root.
    topology::NodeIndex far;
    std::size_t parallel_links;  // The island splits only when all of them fail.
    std::size_t separated;
  };

  ProtectionCounts destinations;  // Each by its least protected primary next hop.
  ProtectionCounts next_hops;     // Each pair of destination and primary next hop.
  std::vector<CutVertex> cut_vertices;
  std::vector<CutLink> cut_links;
};

// Linear in the size of the island.
Coverage measure_coverage(const Trees& trees);

}  // namespace detour::mrt
