// SPDX-License-Identifier: GPL-2.0-or-later
// What Reverse Metric needs to know about one of isisd's circuits.
#include "frr/reverse_metric/circuit.hpp"

#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

const isis_adjacency* up_peer(const isis_circuit& circuit, int level) {
  if (circuit.circ_type != CIRCUIT_T_P2P || circuit.state != C_STATE_UP) {
    return nullptr;
  }
  const isis_adjacency* peer = circuit.u.p2p.neighbor;
  // Between areas both ends may run level 1, and isisd lists the link there, yet it joins nothing.
  const bool up = peer != nullptr && peer->adj_state == ISIS_ADJ_UP &&
                  (peer->circuit_t & isis_adj_usage2levels(peer->adj_usage) & level) != 0;
  return up ? peer : nullptr;
}

}  // namespace

// isisd's `te_metric` is the wide IS-IS metric. The TE metric is among the sub-TLVs.
Entry configured_entry(const isis_circuit& circuit, int level) {
  Entry entry;
  entry.metric = metric_style(*circuit.area) == MetricStyle::kNarrow ? circuit.metric[level - 1]
                                                                     : circuit.te_metric[level - 1];
  if (circuit.area->newmetric != 0 && circuit.ext != nullptr &&
      (circuit.ext->status & EXT_TE_METRIC) != 0) {
    entry.te_metric = circuit.ext->te_metric;
  }
  return entry;
}

bool te_enabled(const isis_circuit& circuit) {
  return IS_MPLS_TE(circuit.area->mta) && HAS_LINK_PARAMS(circuit.interface);
}

std::optional<std::chrono::seconds> ldp_hold_down(const isis_circuit& circuit) {
  const bool own = (circuit.ldp_sync_info->flags & LDP_SYNC_FLAG_HOLDDOWN) != 0;
  const int seconds = own ? circuit.ldp_sync_info->holddown : circuit.area->ldp_sync_cmd.holddown;
  return seconds > 0 ? std::optional(std::chrono::seconds(seconds)) : std::nullopt;
}

std::vector<const isis_adjacency*> up_adjacencies(const isis_circuit& circuit, int level) {
  std::vector<const isis_adjacency*> adjacencies;
  if (const isis_adjacency* peer = up_peer(circuit, level)) {
    adjacencies.push_back(peer);
  } else if (is_lan(circuit) && circuit.state == C_STATE_UP) {
    for (const auto& adjacency : elements<isis_adjacency>(circuit.u.bc.adjdb[level - 1])) {
      if (adjacency.adj_state == ISIS_ADJ_UP) {
        adjacencies.push_back(&adjacency);
      }
    }
  }
  return adjacencies;
}

bool is_in_service(const isis_circuit& circuit, int level) {
  return runs_level(circuit, level) && circuit.reach[level - 1].advertised &&
         !up_adjacencies(circuit, level).empty();
}

NodeId listed_neighbor(const isis_circuit& circuit, int level) {
  return node_id_of(circuit.reach[level - 1].id);
}

std::vector<isis_circuit*> parallel_circuits(const isis_circuit& circuit, int level) {
  std::vector<isis_circuit*> parallel;
  if (const isis_adjacency* peer = up_peer(circuit, level)) {
    for (isis_circuit& other : elements<isis_circuit>(circuit.area->circuit_list)) {
      const isis_adjacency* other_peer = &other != &circuit ? up_peer(other, level) : nullptr;
      if (other_peer != nullptr && router_id_of(other_peer->sysid) == router_id_of(peer->sysid)) {
        parallel.push_back(&other);
      }
    }
  }
  return parallel;
}

}  // namespace detour::frr::reverse_metric
