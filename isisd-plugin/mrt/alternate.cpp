// SPDX-License-Identifier: GPL-2.0-or-later
// The way round a cut-link.
#include "mrt/alternate.hpp"

namespace detour::mrt {

using topology::ArcIndex;

std::vector<ArcIndex> parallel_links(const Gadag& gadag, topology::NodeIndex source, ArcIndex arc) {
  const topology::Topology& topology = gadag.topology();
  std::vector<ArcIndex> cheapest;
  for (const ArcIndex other : topology.arcs_between(source, topology.arc(arc).to)) {
    if (!cheapest.empty() && topology.arc(other).metric > topology.arc(cheapest[0]).metric) {
      break;
    }
    if (other != arc && gadag.has_arc(other)) {
      cheapest.push_back(other);
    }
  }
  return cheapest;
}

}  // namespace detour::mrt
