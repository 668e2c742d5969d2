// SPDX-License-Identifier: GPL-2.0-or-later
// Gathers what this router says about MRT at one level, each time isisd builds the LSP.
#include "frr/mrt/island/origination.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <tuple>
#include <unordered_set>

#include "frr/mrt/island/area.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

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

// The address that is the least likely to go: a passive interface's, if there is one.
std::optional<wire::IpAddress> find_ipv6_router_id(const isis_area& area, const isis_tlvs& tlvs,
                                                   std::span<const wire::ColourAddress> colours) {
  const auto address_of = [](const in6_addr& address) {
    return wire::IpAddress::from({address.s6_addr, sizeof address});
  };
  if (tlvs.te_router_id_ipv6 != nullptr) {
    return address_of(*tlvs.te_router_id_ipv6);
  }
  std::set<std::tuple<bool, bool, wire::IpAddress>> choices;
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    for (const prefix_ipv6& own : elements<prefix_ipv6>(circuit.ipv6_non_link)) {
      const wire::IpAddress address = address_of(own.prefix);
      const bool is_colour = std::any_of(colours.begin(), colours.end(),
                                         [&](const auto& one) { return one.address == address; });
      if (is_routable_unicast(address)) {
        choices.emplace(is_colour, circuit.is_passive == 0, address);
      }
    }
  }
  return choices.empty() ? std::nullopt : std::optional(std::get<2>(*choices.begin()));
}

wire::MrtCapabilities own_capabilities(Area& state, int level) {
  wire::MrtCapabilities own;
  own.profiles = state.active_profiles(level);
  for (const wire::MrtProfile& profile : own.profiles) {
    for (const auto& add : hooks().add_own_forwarding) {
      add(state.area(), level, {profile.topology, profile.profile}, own);
    }
  }
  const std::uint8_t notice = state.advertise_notice(level, !own.addresses.empty());
  for (const wire::MrtProfile& profile : own.profiles) {
    const std::uint16_t mt_id = profile.topology;
    if (own.convergence_times.empty() || own.convergence_times.back().topology != mt_id) {
      own.convergence_times.push_back({mt_id, state.own_convergence_ms(level)});
      add_ineligible_links(state.area(), level, mt_id, own.ineligible_links);
    }
    if (profile.profile == kIpForwardingProfile) {
      own.convergence_times.back().notice = notice;
    }
  }
  return own;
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
  Area* state = Area::find(*area);
  if (state == nullptr || state->is_drained()) {
    return;
  }
  const wire::MrtCapabilities own = own_capabilities(*state, level);
  wire::RouterId router_id{ntohl(area->isis->router_id)};
  if (router_id.ipv4 == 0) {
    router_id.ipv6 = find_ipv6_router_id(*area, *tlvs, own.addresses);
    if (!router_id.ipv6) {
      return;  // Not even the M-bit, which alone stands for profile 0.
    }
  }
  for (const wire::MrtProfile& profile : own.profiles) {
    set_m_bit(*tlvs, profile.topology);
  }
  const std::size_t max_value_size = space - std::min(space, wire::kTlvHeaderSize);
  for (const wire::Bytes& value : wire::encode_router_capabilities(
           router_id, own, state->config().code_points, max_value_size)) {
    isis_tlvs_add_raw(tlvs, wire::kRouterCapabilityTlv, value.data(),
                      static_cast<std::uint8_t>(value.size()));
  }
}

}  // namespace detour::frr::mrt
