// SPDX-License-Identifier: GPL-2.0-or-later
// An LSP tells parallel links apart only by their metrics, so this does the same.
#include "frr/mrt/adjacencies.hpp"

#include <algorithm>
#include <span>

#include "frr/frr.hpp"
#include "frr/lists.hpp"
#include "frr/names.hpp"

namespace detour::frr {
namespace {

bool is_usable(const isis_adjacency& adjacency, int level, std::uint16_t mt_id) {
  const std::span topologies(adjacency.mt_set, adjacency.mt_count);
  return adjacency.adj_state == ISIS_ADJ_UP && adjacency.circuit->reach[level - 1].advertised &&
         (adjacency.level & level) != 0 &&
         std::find(topologies.begin(), topologies.end(), mt_id) != topologies.end();
}

topology::NodeId lan_of(const isis_circuit& circuit, int level) {
  return circuit.circ_type == CIRCUIT_T_BROADCAST ? node_id_of(circuit.reach[level - 1].id)
                                                  : topology::NodeId{};
}

}  // namespace

Adjacencies::Adjacencies(const isis_area& area, int level, std::uint16_t mt_id) : level_(level) {
  for (const isis_adjacency& adjacency : elements<isis_adjacency>(area.adjacency_list)) {
    if (is_usable(adjacency, level, mt_id)) {
      up_[{router_id_of(adjacency.sysid), lan_of(*adjacency.circuit, level)}].push_back(&adjacency);
    }
  }
  for (auto& [ends, parallel] : up_) {
    std::sort(parallel.begin(), parallel.end(),
              [](const isis_adjacency* a, const isis_adjacency* b) {
                return a->circuit->interface->ifindex < b->circuit->interface->ifindex;
              });
  }
}

const isis_adjacency* Adjacencies::find(const mrt::NextHop& hop) const {
  const auto found = up_.find({hop.neighbor, hop.lan});
  if (found == up_.end()) {
    return nullptr;
  }
  const std::vector<const isis_adjacency*>& parallel = found->second;
  std::uint32_t rank = 0;
  for (const isis_adjacency* adjacency : parallel) {
    if (adjacency->circuit->reach[level_ - 1].metric == hop.metric && rank++ == hop.parallel_rank) {
      return adjacency;
    }
  }
  // Held trees can be older than a change of metric, which leaves a sole link unmistakable.
  return hop.sole_link && parallel.size() == 1 ? parallel.front() : nullptr;
}

}  // namespace detour::frr
