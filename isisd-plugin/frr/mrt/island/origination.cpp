// SPDX-License-Identifier: GPL-2.0-or-later
// Gathers what this router says about MRT at one level, each time isisd builds the LSP.
#include "frr/mrt/island/origination.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "frr/lists.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/names.hpp"

namespace detour::frr::mrt {
namespace {

std::unordered_set<const isis_circuit*>& ineligible_circuits() {
  static std::unordered_set<const isis_circuit*> circuits;
  return circuits;
}

std::set<std::pair<const isis_circuit*, int>>& drained_links() {
  static std::set<std::pair<const isis_circuit*, int>> links;
  return links;
}

void set_m_bit(isis_tlvs& tlvs, std::uint16_t mt_id) {
  // Without multi-topology isisd sends no TLV 229.
  if (isis_tlvs_lookup_mt_router_info(&tlvs, mt_id) == nullptr) {
    isis_tlvs_add_mt_router_info(&tlvs, mt_id, false, false);
  }
  isis_tlvs_lookup_mt_router_info(&tlvs, mt_id)->reserved |= wire::kMrtCapableBit;
}

// An entry for a link that the topology lacks could be taken for a parallel link that it has. A
// LAN has no parallel, since each has its own pseudonode.
bool may_be_in_topology(const isis_circuit& circuit, std::uint16_t mt_id) {
  return circuit.circ_type != CIRCUIT_T_P2P || adj_has_mt(circuit.u.p2p.neighbor, mt_id) ||
         (mt_id == ISIS_MT_STANDARD && circuit.area->oldmetric != 0);
}

void add_ineligible_links(const isis_area& area, int level, std::uint16_t mt_id,
                          std::vector<wire::IneligibleLink>& links) {
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    const isis_circuit_reach& entry = circuit.reach[level - 1];
    if (entry.advertised &&
        (ineligible_circuits().contains(&circuit) || drained_links().contains({&circuit, level})) &&
        may_be_in_topology(circuit, mt_id)) {
      links.push_back({mt_id, node_id_of(entry.id).value, entry.metric});
    }
  }
}

}  // namespace

void set_ineligible(isis_circuit& circuit, bool ineligible) {
  const bool changed = ineligible ? ineligible_circuits().insert(&circuit).second
                                  : ineligible_circuits().erase(&circuit) != 0;
  if (changed && circuit.area != nullptr && !islands_of(*circuit.area).empty()) {
    Area::of(*circuit.area).regenerate_lsps();
  }
}

void set_link_drained(const isis_circuit& circuit, int level, bool drained) {
  if (drained) {
    drained_links().emplace(&circuit, level);
  } else {
    drained_links().erase({&circuit, level});
  }
}

void set_router_drained(isis_area& area, bool drained) { Area::of(area).set_drained(drained); }

void forget_circuit(isis_circuit* circuit) {
  ineligible_circuits().erase(circuit);
  for (const int level : kLevels) {
    set_link_drained(*circuit, level, false);
  }
}

void add_to_lsp(isis_area* area, int level, isis_tlvs* tlvs, std::size_t space) {
  const Area* state = Area::find(*area);
  if (state == nullptr || state->is_drained()) {
    return;
  }
  wire::MrtCapabilities own;
  own.profiles = state->active_profiles(level);
  for (const wire::MrtProfile& profile : own.profiles) {
    const std::uint16_t mt_id = profile.topology;
    if (own.convergence_times.empty() || own.convergence_times.back().topology != mt_id) {
      set_m_bit(*tlvs, mt_id);
      own.convergence_times.push_back({mt_id, state->own_convergence_ms(level)});
      add_ineligible_links(*area, level, mt_id, own.ineligible_links);
    }
    if (const auto& add_own_addresses = hooks().add_own_addresses) {
      add_own_addresses(*area, level, {mt_id, profile.profile}, own.addresses);
    }
  }

  const std::uint32_t router_id =
      tlvs->router_cap != nullptr ? ntohl(tlvs->router_cap->router_id.s_addr) : 0;
  const std::size_t max_value_size = space - std::min(space, wire::kTlvHeaderSize);
  for (const wire::Bytes& value : wire::encode_router_capabilities(
           router_id, own, state->config().code_points, max_value_size)) {
    isis_tlvs_add_raw(tlvs, wire::kRouterCapabilityTlv, value.data(),
                      static_cast<std::uint8_t>(value.size()));
  }
}

}  // namespace detour::frr::mrt
