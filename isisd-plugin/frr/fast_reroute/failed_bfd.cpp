// SPDX-License-Identifier: GPL-2.0-or-later
// No hook tells of a session that has come up, so this looks while it waits for one.
#include "frr/fast_reroute/failed_bfd.hpp"

#include <algorithm>

#include "frr/fast_reroute/adjacencies.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

constexpr std::chrono::milliseconds kSessionInterval{100};
constexpr std::uint32_t kLastResortWide = 16777214;
constexpr std::uint32_t kLastResortNarrow = 63;

bool session_is(const isis_adjacency& adjacency, bfd_session_state state) {
  return adjacency.bfd_session != nullptr && bfd_sess_status(adjacency.bfd_session) == state;
}

}  // namespace

// Never destroyed: at exit the event loop, which the timer would touch, is already gone.
FailedBfd& FailedBfd::instance() {
  static auto* one = new FailedBfd();
  return *one;
}

FailedBfd::Key FailedBfd::key_of(const isis_circuit& circuit, const std::uint8_t* system_id) {
  return {circuit.interface->vrf->vrf_id, {router_id_of(system_id), circuit.interface->ifindex}};
}

void FailedBfd::note(const isis_adjacency& adjacency) {
  const isis_circuit& circuit = *adjacency.circuit;
  // If the neighbour's end fails first, its hello can end the adjacency before BFD does here.
  if (adjacency.adj_state != ISIS_ADJ_UP && circuit.area != nullptr && has_backups(*circuit.area) &&
      if_is_operative(circuit.interface) != 0 &&
      (cause_of_loss(adjacency) == FailureCause::kBfd || session_is(adjacency, BSS_UP))) {
    failed_.insert(key_of(circuit, adjacency.sysid));
  }
  if (!failed_.empty()) {
    timer_.start(kSessionInterval);
  }
}

bool FailedBfd::contains(const isis_adjacency& adjacency) const {
  return failed_.contains(key_of(*adjacency.circuit, adjacency.sysid));
}

// On a LAN, the DIS's entry keeps traffic from a member, and the member's own keeps it from
// sending.
void FailedBfd::adjust_entry(const isis_circuit& circuit, int level, isis_lsp_reach& reach) const {
  if (failed_.empty()) {
    return;
  }
  bool has_failed = failed_.contains(key_of(circuit, reach.id));
  if (circuit.circ_type == CIRCUIT_T_BROADCAST && !reach.pseudonode) {
    std::size_t working = 0;
    has_failed = false;
    for (const isis_adjacency& one : elements<isis_adjacency>(circuit.u.bc.adjdb[level - 1])) {
      has_failed = has_failed || contains(one);
      working += one.adj_state == ISIS_ADJ_UP && !contains(one) ? 1 : 0;
    }
    has_failed = has_failed && working == 0;
  }
  if (has_failed) {
    reach.metric =
        std::max(reach.metric, circuit.area->oldmetric != 0 ? kLastResortNarrow : kLastResortWide);
  }
}

void FailedBfd::review() {
  std::set<isis_area*> recovered;
  std::erase_if(failed_, [&](const Key& key) {
    const interface* link = if_lookup_by_index(key.second.interface, key.first);
    const auto* circuit = link != nullptr ? static_cast<const isis_circuit*>(link->info) : nullptr;
    if (circuit == nullptr || circuit->area == nullptr) {
      return true;
    }
    bool is_over = !circuit->bfd_config.enabled || !has_backups(*circuit->area);
    for (const isis_adjacency& one : elements<isis_adjacency>(circuit->area->adjacency_list)) {
      if (one.adj_state == ISIS_ADJ_UP && key_of(*one.circuit, one.sysid) == key) {
        is_over = is_over || session_is(one, BSS_UP) || session_is(one, BSS_ADMIN_DOWN);
        timer_.start(kSessionInterval);
      }
    }
    if (is_over) {
      recovered.insert(circuit->area);
    }
    return is_over;
  });
  for (isis_area* area : recovered) {
    lsp_regenerate_schedule(area, area->is_type, 1);
    on_recovery(*area);
  }
}

void FailedBfd::stop() {
  failed_.clear();
  timer_.cancel();
}

}  // namespace detour::frr::fast_reroute
