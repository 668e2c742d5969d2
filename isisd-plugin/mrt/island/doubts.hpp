// SPDX-License-Identifier: GPL-2.0-or-later
// What the database does not tell yet: whether a router or LAN that it still shows is working.
//
// Each neighbour notices a failure by itself and reports it in its own time. Trees that are
// computed in between still lead through what has failed, and can move the surviving colour there.
#pragma once

#include <span>
#include <vector>

#include "mrt/island/island_graph.hpp"
#include "topology/builder.hpp"

namespace detour::mrt {

struct IslandView {
  const topology::Topology& topology;
  const IslandGraph& graph;
};

// The entries of `one_way` that were links in `before`, or are in `lapsed`. All are in order.
std::vector<topology::OneWayEntry> find_lapsed(const topology::Topology& before,
                                               std::span<const topology::OneWayEntry> lapsed,
                                               std::span<const topology::OneWayEntry> one_way);

// The routers and LANs of the island in effect that may have failed, in order:
// - a router that trees could cross, while it or its pseudonode lists a link that the neighbour has
//   dropped;
// - a LAN that has lost some members but not all, or whose loss splits the island. Its members may
//   be about to follow, or to return under a new DIS.
std::vector<topology::NodeId> find_suspects(IslandView before, IslandView now,
                                            std::span<const topology::OneWayEntry> lapsed);

}  // namespace detour::mrt
