// SPDX-License-Identifier: GPL-2.0-or-later
// The way round a cut-link.
#include "mrt/trees/alternate.hpp"

namespace detour::mrt {

using topology::ArcIndex;

ArcIndex parallel_link(const Gadag& gadag, topology::NodeIndex source, ArcIndex arc) {
  const topology::Topology& topology = gadag.topology();
  for (const ArcIndex other : topology.arcs_between(source, topology.arc(arc).to)) {
    if (other != arc && gadag.has_arc(other)) {
      return other;
    }
  }
  return topology::kNoArc;
}

}  // namespace detour::mrt
