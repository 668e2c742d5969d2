// SPDX-License-Identifier: GPL-2.0-or-later
// Every hook that the trees use.
#include "frr/mrt/trees/start.hpp"

#include "frr/mrt/trees/bindings.hpp"
#include "frr/support/guard.hpp"
#include "mrt/trees/trees.hpp"

namespace detour::frr::mrt {
namespace {

std::shared_ptr<const Trees> compute_trees(std::shared_ptr<const topology::Topology> topology,
                                           const IslandGraph& graph, topology::NodeIndex self,
                                           topology::MaxMetric max_metric) {
  return std::make_shared<const Trees>(std::move(topology), graph, self, max_metric);
}

// At once, while the links are still those that the trees were computed for.
void island_changed(const Island& island) { bindings_of(island); }

}  // namespace

void start_trees() {
  hooks().compute_trees = compute_trees;
  hooks().island_changed.emplace_back(island_changed);
  hooks().island_removed.emplace_back(guarded<forget_bindings>);
}

}  // namespace detour::frr::mrt
