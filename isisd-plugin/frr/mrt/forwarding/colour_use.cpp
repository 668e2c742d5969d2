// SPDX-License-Identifier: GPL-2.0-or-later
// Any link of an island counts as used, since its loss changes the trees.
#include "frr/mrt/forwarding/colour_use.hpp"

#include "frr/lsdb/reader.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::mrt {
namespace {

bool has_link(const Trees& trees, const isis_circuit_reach& entry) {
  const topology::Topology& topology = trees.topology();
  const topology::NodeIndex neighbor = topology.find(node_id_of(entry.id));
  if (!entry.advertised || neighbor == topology::kNoNode) {
    return false;
  }
  for (const topology::ArcIndex arc : topology.arcs_between(trees.source(), neighbor)) {
    if (trees.island().has_arc[arc] && topology.arc(arc).metric == entry.metric) {
      return true;
    }
  }
  return false;
}

}  // namespace

ColourUse::ColourUse(isis_area& area, const isis_circuit* circuit)
    : area_(area), circuit_(circuit) {
  for (const auto& [island, paths] : ColourRouting::instance().islands_of(area)) {
    auto& joined = joined_[{island->level(), island->key().topology}];
    for (const isis_adjacency& adjacency : elements<isis_adjacency>(area.adjacency_list)) {
      if ((circuit == nullptr || adjacency.circuit == circuit) &&
          paths->has_router(router_id_of(adjacency.sysid)) &&
          has_link(*paths->trees(), adjacency.circuit->reach[island->level() - 1])) {
        joined.insert(router_id_of(adjacency.sysid));
      }
    }
    if (circuit != nullptr) {
      joined.insert(own_id(area));
    }
  }
}

bool ColourUse::is_moving() const {
  for (const auto& [island, paths] : ColourRouting::instance().islands_of(area_)) {
    if (island->hold_remaining() || Clock::now() < paths->settled_at() + kFloodingTime) {
      return true;
    }
  }
  return false;
}

bool ColourUse::is_in_trees() const {
  for (const auto& [island, paths] : ColourRouting::instance().islands_of(area_)) {
    const Trees* trees = paths->trees();
    if (trees != nullptr &&
        (circuit_ == nullptr || has_link(*trees, circuit_->reach[island->level() - 1]))) {
      return true;
    }
  }
  return false;
}

std::optional<std::pair<topology::NodeId, topology::NodeId>> ColourUse::find_split() const {
  for (const auto& [island, paths] : ColourRouting::instance().islands_of(area_)) {
    const auto joined = joined_.find({island->level(), island->key().topology});
    if (joined == joined_.end() || joined->second.size() < 2) {
      continue;
    }
    const auto topology = read_topology(area_, island->level(), island->key().topology);
    const topology::NodeId first = circuit_ != nullptr ? own_id(area_) : *joined->second.begin();
    const Membership found =
        find_island(topology, island->advertisements(), island->key(), topology.find(first));
    for (const topology::NodeId other : joined->second) {
      const topology::NodeIndex node = topology.find(other);
      if (node != topology::kNoNode && found.standings[node] == Standing::kNoEligibleLink) {
        return std::pair(first, other);
      }
    }
  }
  return std::nullopt;
}

}  // namespace detour::frr::mrt
