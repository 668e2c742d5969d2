// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the adjacency, and so the interface, behind a next hop of the trees.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "mrt/next_hop.hpp"

struct isis_adjacency;
struct isis_area;

namespace detour::frr {

// It points into isisd, so it must not outlive the event in which it was made.
class Adjacencies {
 public:
  // Those that are up in the level and the topology.
  Adjacencies(const isis_area& area, int level, std::uint16_t mt_id);

  // For a next hop of this router's own. Null if its link has gone since the trees were computed.
  [[nodiscard]] const isis_adjacency* find(const mrt::NextHop& hop) const;

 private:
  int level_;
  // By neighbour and LAN, in order of interface index.
  std::map<std::pair<topology::NodeId, topology::NodeId>, std::vector<const isis_adjacency*>> up_;
};

}  // namespace detour::frr
