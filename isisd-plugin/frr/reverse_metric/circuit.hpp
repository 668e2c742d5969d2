// SPDX-License-Identifier: GPL-2.0-or-later
// What Reverse Metric needs to know about one of isisd's circuits.
#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "frr/frr.hpp"
#include "reverse_metric/offset.hpp"

namespace detour::frr::reverse_metric {

using namespace detour::reverse_metric;

inline bool is_lan(const isis_circuit& circuit) { return circuit.circ_type == CIRCUIT_T_BROADCAST; }

// A point-to-point link has one hello for both levels, and keeps it under level 1.
inline int hello_level(const isis_circuit& circuit, int level) {
  return is_lan(circuit) ? level : 1;
}

inline bool runs_level(const isis_circuit& circuit, int level) {
  return circuit.area != nullptr && (circuit.is_type & circuit.area->is_type & level) != 0;
}

inline bool is_dis(const isis_circuit& circuit, int level) {
  return is_lan(circuit) && circuit.state == C_STATE_UP && circuit.u.bc.is_dr[level - 1] != 0;
}

inline MetricStyle metric_style(const isis_area& area) {
  return area.oldmetric != 0 ? MetricStyle::kNarrow : MetricStyle::kWide;
}

// The rest need the circuit to be in an area.
Entry configured_entry(const isis_circuit& circuit, int level);
bool te_enabled(const isis_circuit& circuit);
std::optional<std::chrono::seconds> ldp_hold_down(const isis_circuit& circuit);

std::vector<const isis_adjacency*> up_adjacencies(const isis_circuit& circuit, int level);
// It has a neighbour, and this router's LSP lists it.
bool is_in_service(const isis_circuit& circuit, int level);
// The router or pseudonode that it was last listed with.
NodeId listed_neighbor(const isis_circuit& circuit, int level);

// The other point-to-point circuits on which this one's neighbour is up.
std::vector<isis_circuit*> parallel_circuits(const isis_circuit& circuit, int level);

}  // namespace detour::frr::reverse_metric
