// SPDX-License-Identifier: GPL-2.0-or-later
// Finds where packets can loop while one offset is added to some of one node's entries (Francois,
// Shand and Bonaventure, INFOCOM 2007; Clad and others, ICNP 2013).
//
// For one destination, a router's *threshold* is the offset at which its path through the raised
// entries ties with its best path without them. Up to there it uses its old next hops, and from
// there on its new ones. A cycle of such next hops is a loop between any offset up to its least
// threshold and any from its greatest.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "common/work.hpp"
#include "reverse_metric/loops.hpp"
#include "topology/destinations.hpp"

namespace detour::reverse_metric {

struct Rise {
  topology::NodeIndex tail = topology::kNoNode;
  // Each entry's neighbour, and its metric at offset 0.
  std::vector<topology::Home> heads;
  // Offsets outside these act as the nearer one does.
  Metric floor = 0;
  Metric ceiling = topology::kMaxLinkMetric;

  friend bool operator==(const Rise&, const Rise&) = default;
};

// It is the same at every offset, so equal problems have equal answers.
struct LoopProblem {
  topology::Topology topology;  // With the rising entries cut.
  topology::MaxMetric max_metric = topology::MaxMetric::kUsed;
  std::vector<topology::Homes> destinations;
  std::vector<Rise> rises;  // No destination uses two: they are a link's two directions.

  friend bool operator==(const LoopProblem&, const LoopProblem&) = default;
};

// Queues the search, in pieces of about one SPF each. The arguments must outlast them.
void find_loops(const LoopProblem& problem, Loops& loops, Work& work);

}  // namespace detour::reverse_metric
