// SPDX-License-Identifier: GPL-2.0-or-later
// The ordinary shortest-path next hops, which the alternates stand in for.
#pragma once

#include <vector>

#include "mrt/trees/hop_table.hpp"
#include "topology/spf.hpp"

namespace detour::mrt {

struct Primary {
  topology::Distance distance = topology::kUnreachable;
  HopSets::Id hops = HopSets::kEmpty;
  bool expanded = false;
};

// By node index, over the whole topology: shortest paths do not keep to the island.
std::vector<Primary> find_primaries(const topology::Topology& topology, const HopTable& table,
                                    topology::MaxMetric max_metric, HopSets& sets);

}  // namespace detour::mrt
