// SPDX-License-Identifier: GPL-2.0-or-later
// Every hook that fast reroute uses.
#include "frr/fast_reroute/start.hpp"

#include <algorithm>

#include "frr/fast_reroute/fast_reroute.hpp"
#include "frr/fast_reroute/lost_neighbors.hpp"
#include "frr/fast_reroute/resender.hpp"
#include "frr/fast_reroute/tunnels.hpp"
#include "frr/fast_reroute/unfit_links.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/support/guard.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/opaque.hpp"

namespace detour::frr::fast_reroute {
namespace {

template <typename Visitor>
void for_each_instance(Visitor visit) {
  for (const isis& vrf : elements<isis>(im->isis)) {
    for (isis_area& area : elements<isis_area>(vrf.area_list)) {
      if (FastReroute* state = FastReroute::find(area)) {
        visit(area, *state);
      }
    }
  }
}

void configured(isis_area& area) {
  FastReroute::follow_configuration(area);
  ColourRouting::instance().update_soon();
}

void add_own_tunnel(isis_area& area, int level, IslandKey island, wire::MrtCapabilities& into) {
  const FastReroute* state = FastReroute::find(area);
  if (state == nullptr || island.profile != kIpForwardingProfile) {
    return;
  }
  const auto unwraps = [&](bool ipv6) {
    return state->unwraps(ipv6) &&
           island.topology == topology_for({ipv6}, isis_area_ipv6_topology(&area));
  };
  const auto plane = [&](bool ipv6) -> const RepairPlane& {
    return state->planes().at(FastReroute::index_of(level, ipv6));
  };
  for (const bool takes_turns : {true, false}) {
    const auto is_such = [&](bool ipv6) {
      return unwraps(ipv6) && plane(ipv6).has_labels() != takes_turns;
    };
    if (is_such(false) || is_such(true)) {
      into.tunnels.push_back(
          {island.topology, island.profile, is_such(false), is_such(true), takes_turns});
    }
  }
  for (const bool ipv6 : {false, true}) {
    for (const topology::NodeId router : plane(ipv6).own_given_up().named()) {
      if (unwraps(ipv6)) {
        into.given_up.push_back({island.topology, island.profile, ipv6, router.system_id()});
      }
    }
  }
}

void island_disturbed(const Island& island) {
  if (FastReroute* state = FastReroute::find(island.area())) {
    state->note_disturbance(island);
  }
}

void island_alarmed(const Island& island) {
  if (FastReroute* state = FastReroute::find(island.area())) {
    state->note_alarm(island);
  }
}

void link_gained(const Island& island) {
  if (FastReroute* state = FastReroute::find(island.area())) {
    state->note_new_link(island);
  }
}

void island_changed(const Island& island) {
  if (FastReroute* state = FastReroute::find(island.area())) {
    state->note_change();
  }
}

int route_to_zebra(isis_area* area, std::uint8_t /*command*/, const zapi_route* route) {
  FastReroute* state = FastReroute::find(*area);
  return static_cast<int>(state != nullptr && state->take(*route));
}

void spf_done(isis_area* area, int level, std::int64_t /*microseconds*/) {
  if (FastReroute* state = FastReroute::find(*area)) {
    state->note_spf(level);
  }
}

void adjacency_changed(isis_adjacency* adjacency) {
  UnfitLinks::instance().note(*adjacency);
  LostNeighbors::instance().note(*adjacency);
  const isis_area* area = adjacency->circuit->area;
  if (FastReroute* state = area != nullptr ? FastReroute::find(*area) : nullptr) {
    state->note_adjacency(*adjacency);
  }
}

// The neighbour has no next hop here until a hello brings it the address.
void address_added(isis_circuit* circuit) {
  if (circuit->state == C_STATE_UP && circuit->is_passive == 0 &&
      circuit->circ_type != CIRCUIT_T_LOOPBACK && FastReroute::find(*circuit->area) != nullptr) {
    send_hello_sched(circuit, circuit->is_type, 0);
  }
}

void adjust_entry(isis_circuit* circuit, int level, isis_lsp_reach* reach) {
  UnfitLinks::instance().adjust_entry(*circuit, level, *reach);
}

void link_recovered(isis_area& area) {
  LostNeighbors::instance().review();
  if (FastReroute* state = FastReroute::find(area)) {
    state->announce();
    state->note_change();
  }
}

bool is_held(vrf_id_t vrf_id, const Gateway& gateway) {
  bool held = false;
  for_each_instance([&](const isis_area& area, const FastReroute& state) {
    held = held || (area.isis->vrf_id == vrf_id && state.routes().held().contains(gateway));
  });
  return held;
}

void message_from_zebra(std::uint32_t type, stream* packet) {
  if (const auto answer = read_message(wire::ZebraMessageType::kTunnels, type, *packet)) {
    note_tunnels(*answer);
    for_each_instance([](isis_area& /*area*/, FastReroute& state) { state.note_tunnels(); });
  } else if (const auto facts = read_message(wire::ZebraMessageType::kRouteFacts, type, *packet)) {
    note_route_facts(*facts);
    for_each_instance([](isis_area& /*area*/, FastReroute& state) { state.note_evidence(); });
  }
}

void zebra_connected() {
  forget_tunnels();
  Resender::instance().note_connection();
  LostNeighbors::instance().note_new_zebra();
  for_each_instance([](isis_area& /*area*/, FastReroute& state) { state.note_new_zebra(); });
}

void area_freed(isis_area* area) {
  FastReroute::forget(*area);
  ask_for_tunnels(area);
}

void stop() {
  LostNeighbors::instance().stop();
  UnfitLinks::instance().stop();
  Resender::instance().stop();
}

}  // namespace

void start() {
  LostNeighbors::instance().is_held = is_held;
  UnfitLinks::instance().on_recovery = link_recovered;
  hooks().configured = configured;
  hooks().add_own_forwarding.emplace_back(add_own_tunnel);
  hooks().island_disturbed.emplace_back(island_disturbed);
  hooks().island_alarmed.emplace_back(island_alarmed);
  hooks().link_gained.emplace_back(link_gained);
  hooks().island_changed.emplace_back(island_changed);
  hooks().island_removed.emplace_back(guarded<island_changed>);
  hook_register(isis_zebra_route_hook, guarded<route_to_zebra>);
  hook_register(isis_spf_done_hook, guarded<spf_done>);
  // Before isisd frees the BFD session, and after Reverse Metric has added its offset.
  hook_register_prio(isis_adj_state_change_hook, HOOK_DEFAULT_PRIORITY - 1,
                     guarded<adjacency_changed>);
  hook_register_prio(isis_lsp_reach_hook, HOOK_DEFAULT_PRIORITY + 1, guarded<adjust_entry>);
  hook_register(isis_circuit_add_addr_hook, guarded<address_added>);
  hook_register(isis_zebra_opaque_hook, guarded<message_from_zebra>);
  hook_register(isis_zebra_connect_hook, guarded<zebra_connected>);
  hook_register(isis_area_free_hook, guarded<area_freed>);
  hook_register(frr_fini, guarded<stop>);
}

}  // namespace detour::frr::fast_reroute
