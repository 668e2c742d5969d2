// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the MRT island around one router, and elects its GADAG root.
//
//   config, profile        what may be configured, and what each profile means
//   advertisements         what each router says; ignored, what counts for nothing
//   island, island_graph   the members, and their links
//   change_filter          which LSP changes matter
//   convergence            how long the old trees stay after one
//   doubts, notice         why they may stay longer, and how much
//   tracker                from those, the island in effect
//   colour, names          the words for it all
#pragma once

#include <cstdint>
#include <vector>

#include "mrt/island/advertisements.hpp"
#include "mrt/island/island_graph.hpp"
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

struct Membership {
  IslandGraph graph;                // Empty, with no root, if the computing router is no member.
  std::vector<Standing> standings;  // By NodeIndex.
};

// `self` may be kNoNode.
Membership find_island(const topology::Topology& topology, const Advertisements& advertisements,
                       IslandKey key, topology::NodeIndex self);

}  // namespace detour::mrt
