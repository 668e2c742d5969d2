// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the MRT island around one router, and elects its GADAG root.
#pragma once

#include <cstdint>
#include <vector>

#include "mrt/advertisements.hpp"
#include "mrt/island_graph.hpp"
#include "topology/topology.hpp"

namespace detour::mrt {

// A link with this metric or more, in either direction, is drained and in no island.
inline constexpr topology::Metric kDrainedMetric = 0xfffffe;

struct IslandKey {
  std::uint16_t topology = 0;
  std::uint8_t profile = 0;

  bool operator==(const IslandKey&) const = default;
};

enum class Standing : std::uint8_t {
  kMember,
  kNoMBit,
  kOtherProfile,
  kConflictingMtIds,
  kConflictingProfiles,
  kOverloaded,
  kNoEligibleLink,
  kNoIsland,  // It could be a member, but the computing router cannot.
};

const char* explain(Standing standing);

struct Island {
  IslandGraph graph;                // Empty, with no root, if the computing router is no member.
  std::vector<Standing> standings;  // By NodeIndex.
};

// `self` may be kNoNode.
Island find_island(const topology::Topology& topology, const Advertisements& advertisements,
                   IslandKey key, topology::NodeIndex self);

}  // namespace detour::mrt
