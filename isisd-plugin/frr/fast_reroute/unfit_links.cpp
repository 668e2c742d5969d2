// SPDX-License-Identifier: GPL-2.0-or-later
// No hook tells of a session that has come up, so this looks while it waits.
#include "frr/fast_reroute/unfit_links.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "frr/fast_reroute/adjacencies.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"
#include "mrt/island/island.hpp"

namespace detour::frr::fast_reroute {
namespace {

constexpr std::chrono::milliseconds kLookInterval{100};
// Duplicate address detection, and then a stock neighbour's next hello. It may never have one.
constexpr std::chrono::seconds kLongestAddressWait{10};
// One less than a drained link's. That keeps it in the island, whose trees then change only once.
constexpr std::uint32_t kAwaitedMetric = kDrainedMetric - 1;
constexpr std::uint32_t kHighestNarrowMetric = 63;

bool session_is(const isis_adjacency& adjacency, bfd_session_state state) {
  return adjacency.bfd_session != nullptr && bfd_sess_status(adjacency.bfd_session) == state;
}

// Where IPv6 has its own topology, isisd leaves such a link out of it.
bool lacks_address(const isis_adjacency& adjacency) {
  const isis_circuit& circuit = *adjacency.circuit;
  const auto spoken = std::span(adjacency.nlpids.nlpids).first(adjacency.nlpids.count);
  return circuit.ipv6_router != 0 && isis_area_ipv6_topology(circuit.area) == ISIS_MT_STANDARD &&
         std::find(spoken.begin(), spoken.end(), NLPID_IPV6) != spoken.end() &&
         (adjacency.ll_ipv6_count == 0 || listcount(circuit.ipv6_link) == 0);
}

}  // namespace

// Never destroyed: at exit the event loop, which the timer would touch, is already gone.
UnfitLinks& UnfitLinks::instance() {
  static auto* one = new UnfitLinks();
  return *one;
}

UnfitLinks::Key UnfitLinks::key_of(const isis_circuit& circuit, const std::uint8_t* system_id) {
  return {circuit.interface->vrf->vrf_id, {router_id_of(system_id), circuit.interface->ifindex}};
}

const isis_circuit* UnfitLinks::find_circuit(const Key& key) {
  const interface* link = if_lookup_by_index(key.second.interface, key.first);
  const auto* circuit = link != nullptr ? static_cast<const isis_circuit*>(link->info) : nullptr;
  return circuit != nullptr && circuit->area != nullptr ? circuit : nullptr;
}

// On a LAN there is one for each level. This prefers one whose BFD session is up.
const isis_adjacency* UnfitLinks::find_adjacency(const isis_circuit& circuit, const Key& key) {
  const isis_adjacency* found = nullptr;
  for (const isis_adjacency& one : elements<isis_adjacency>(circuit.area->adjacency_list)) {
    if (one.adj_state == ISIS_ADJ_UP && key_of(*one.circuit, one.sysid) == key &&
        (found == nullptr || session_is(one, BSS_UP))) {
      found = &one;
    }
  }
  return found;
}

void UnfitLinks::note(const isis_adjacency& adjacency) {
  const isis_circuit& circuit = *adjacency.circuit;
  if (circuit.area == nullptr || !has_backups(*circuit.area)) {
    return;
  }
  const Key key = key_of(circuit, adjacency.sysid);
  if (adjacency.adj_state == ISIS_ADJ_UP) {
    if (wants_fast_reroute(*circuit.area) && lacks_address(adjacency)) {
      without_address_[key] = Clock::now() + kLongestAddressWait;
    }
  } else if (if_is_operative(circuit.interface) != 0 &&
             // If the neighbour's end fails first, its hello can end the adjacency before BFD does.
             (cause_of_loss(adjacency) == FailureCause::kBfd || session_is(adjacency, BSS_UP))) {
    failed_bfd_.insert(key);
  }
  if (least_metric(key) != 0) {
    timer_.start(kLookInterval);
  }
}

bool UnfitLinks::has_failed_bfd(const isis_adjacency& adjacency) const {
  return failed_bfd_.contains(key_of(*adjacency.circuit, adjacency.sysid));
}

std::uint32_t UnfitLinks::least_metric(const Key& key) const {
  if (failed_bfd_.contains(key)) {
    return kDrainedMetric;
  }
  return without_address_.contains(key) ? kAwaitedMetric : 0;
}

// On a LAN, the DIS's entry keeps traffic from a member, and the member's own keeps it from
// sending.
void UnfitLinks::adjust_entry(const isis_circuit& circuit, int level, isis_lsp_reach& reach) const {
  if (failed_bfd_.empty() && without_address_.empty()) {
    return;
  }
  std::optional<std::uint32_t> least;
  if (circuit.circ_type == CIRCUIT_T_BROADCAST && !reach.pseudonode) {
    for (const isis_adjacency& one : elements<isis_adjacency>(circuit.u.bc.adjdb[level - 1])) {
      const std::uint32_t metric = least_metric(key_of(circuit, one.sysid));
      if (one.adj_state == ISIS_ADJ_UP || metric != 0) {
        least = std::min(least.value_or(metric), metric);
      }
    }
  } else {
    least = least_metric(key_of(circuit, reach.id));
  }
  const std::uint32_t highest =
      circuit.area->oldmetric != 0 ? kHighestNarrowMetric : kDrainedMetric;
  reach.metric = std::max(reach.metric, std::min(least.value_or(0), highest));
}

void UnfitLinks::review() {
  std::set<isis_area*> recovered;
  // `is_fit` gets the circuit, and the adjacency if it is up.
  const auto is_over = [&](const Key& key, auto is_fit) {
    const isis_circuit* circuit = find_circuit(key);
    const isis_adjacency* adjacency = circuit != nullptr ? find_adjacency(*circuit, key) : nullptr;
    if (circuit != nullptr && is_fit(*circuit, adjacency)) {
      recovered.insert(circuit->area);
      return true;
    }
    if (adjacency != nullptr) {
      timer_.start(kLookInterval);
    }
    return circuit == nullptr;
  };
  std::erase_if(failed_bfd_, [&](const Key& key) {
    return is_over(key, [](const isis_circuit& circuit, const isis_adjacency* adjacency) {
      return !circuit.bfd_config.enabled || !has_backups(*circuit.area) ||
             (adjacency != nullptr &&
              (session_is(*adjacency, BSS_UP) || session_is(*adjacency, BSS_ADMIN_DOWN)));
    });
  });
  std::erase_if(without_address_, [&](const auto& entry) {
    return is_over(entry.first, [&](const isis_circuit&, const isis_adjacency* adjacency) {
      return adjacency == nullptr || !lacks_address(*adjacency) || Clock::now() >= entry.second;
    });
  });
  for (isis_area* area : recovered) {
    lsp_regenerate_schedule(area, area->is_type, 1);
    on_recovery(*area);
  }
}

void UnfitLinks::stop() {
  failed_bfd_.clear();
  without_address_.clear();
  timer_.cancel();
}

}  // namespace detour::frr::fast_reroute
