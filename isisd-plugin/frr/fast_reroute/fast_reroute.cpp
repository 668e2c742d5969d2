// SPDX-License-Identifier: GPL-2.0-or-later
// Every event leads to one pass over the routes, once the code that fired it has finished.
#include "frr/fast_reroute/fast_reroute.hpp"

#include <algorithm>
#include <utility>

#include "frr/fast_reroute/isisd_tables.h"
#include "frr/fast_reroute/lost_neighbors.hpp"
#include "frr/fast_reroute/tunnels.hpp"
#include "frr/fast_reroute/warnings.hpp"
#include "frr/fast_reroute/zapi.hpp"
#include "frr/mrt/forwarding/kernel_settings.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"
#include "frr/support/prefixes.hpp"

namespace detour::frr::fast_reroute {
namespace {

// No hook tells of a change to rp_filter or to an MTU.
constexpr std::chrono::seconds kReviewInterval{2};
// zebra gets this long to answer before the log says that it has not.
constexpr std::chrono::seconds kQuietTime{5};
// A change of adjacencies can bring a new DIS, up to two hellos later, and no hook tells of that.
constexpr std::chrono::seconds kElectionTime{10};
constexpr std::chrono::milliseconds kElectionInterval{100};

void build_pending_lsps(isis_area& area) {
  for (const int level : kLevels) {
    if (area.lsp_regenerate_pending[level - 1] != 0) {
      lsp_regenerate_now(&area, level);
    }
    for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
      if (circuit.lsp_regenerate_pending[level - 1] != 0) {
        lsp_regenerate_pseudo_now(&circuit, level);
      }
    }
  }
}

// Whether our LSP names another pseudonode than the one that a LAN now has.
bool has_unlisted_lan(const isis_area& area) {
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    for (const int level : kLevels) {
      if (circuit.circ_type != CIRCUIT_T_BROADCAST || circuit.upadjcount[level - 1] == 0) {
        continue;
      }
      const isis_circuit_reach& listed = circuit.reach[level - 1];
      const topology::NodeId lan =
          node_id_of(level == 1 ? circuit.u.bc.l1_desig_is : circuit.u.bc.l2_desig_is);
      if (lan.is_pseudonode() && area.lsp_regenerate_pending[level - 1] != 0 &&
          (!listed.advertised || node_id_of(listed.id) != lan)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

void FastReroute::follow_configuration(isis_area& area) {
  if (wants_fast_reroute(area)) {
    of(area).review_timer_.start({});
  } else if (FastReroute* state = find(area)) {
    state->pass_routes_on(false);
    state->devices_ = {};
    Area::of(area).regenerate_lsps();
    state->hurry_lsps();
    KeptFor::forget(area);
    ask_for_tunnels();
  }
}

// The instance is half freed, and its routes go with it.
void FastReroute::forget(const isis_area& area) {
  if (const FastReroute* state = find(area)) {
    RouteSender sender(state->vrf_id_, {});
    for (const auto& [prefix, route] : state->routes_.all()) {
      sender.send(prefix, {});
    }
    KeptFor::forget(area);
  }
}

FastReroute::FastReroute(isis_area& area)
    : area_(area),
      vrf_id_(area.isis->vrf_id),
      planes_{{{area, 1, false}, {area, 1, true}, {area, 2, false}, {area, 2, true}}},
      quiet_until_(Clock::now() + kQuietTime) {
  note_change();
}

bool FastReroute::unwraps(bool ipv6) const { return devices_[ipv6] != PerColour<int>{}; }

bool FastReroute::is_holding() const {
  return std::any_of(planes_.begin(), planes_.end(),
                     [](const RepairPlane& plane) { return plane.is_holding(); });
}

bool FastReroute::take(const zapi_route& route) {
  if ((route.message & ZAPI_MESSAGE_SRCPFX) != 0) {
    return false;
  }
  routes_.set(prefix_of(route.prefix), read_hops(area_, route), route.metric);
  if (!update_timer_.running() || update_timer_.remaining().count() > 0) {
    update_timer_.start({});
  }
  return true;
}

void FastReroute::note_disturbance(const Island& island) {
  for (RepairPlane& plane : planes_) {
    if (plane.island() == &island) {
      plane.note_topology_change();
      // Only to learn when the hold ends.
      if (!update_timer_.running()) {
        update_timer_.start({});
      }
    }
  }
}

void FastReroute::note_spf(int level) {
  for (RepairPlane& plane : planes_) {
    if (plane.level() == level) {
      plane.note_spf();
    }
  }
  update_timer_.start({});
}

void FastReroute::note_change() {
  for (RepairPlane& plane : planes_) {
    plane.note_other_change();
  }
  update_timer_.start({});
}

void FastReroute::note_tunnels() { review_timer_.start({}); }

void FastReroute::note_new_zebra() {
  routes_ = {};
  has_all_routes_ = false;
  quiet_until_ = Clock::now() + kQuietTime;
  note_tunnels();
  note_change();
}

void FastReroute::update() {
  if (!std::exchange(has_all_routes_, true)) {
    detour_resend_routes(&area_);
  }
  LostNeighbors::instance().review();
  follow_links();
  pass_routes_on(true);
  if (LostNeighbors::instance().review()) {
    update_timer_.start({});
  }
}

// The others order their routes by the database, so it must say at once what this router knows.
void FastReroute::follow_links() {
  PerLevel<std::set<LinkId>> links;
  for (const isis_adjacency& adjacency : elements<isis_adjacency>(area_.adjacency_list)) {
    for (const int level : kLevels) {
      if (adjacency.adj_state == ISIS_ADJ_UP && (adjacency.level & level) != 0) {
        links[level].insert({router_id_of(adjacency.sysid), adjacency.circuit->interface->ifindex});
      }
    }
  }
  if (links.values == links_.values) {
    return;
  }
  for (RepairPlane& plane : planes_) {
    if (links[plane.level()] != links_[plane.level()]) {
      plane.note_topology_change();
    }
  }
  links_ = std::move(links);
  if (unwraps(false) || unwraps(true)) {
    hurry_lsps();
    election_until_ = Clock::now() + kElectionTime;
    election_timer_.start(kElectionInterval);
  }
}

void FastReroute::hurry_lsps() {
  if (hurried_lsps_.spend(Clock::now())) {
    build_pending_lsps(area_);
  }
}

void FastReroute::follow_election() {
  if (has_unlisted_lan(area_) && elections_.spend(Clock::now())) {
    build_pending_lsps(area_);
  }
  if (Clock::now() < election_until_) {
    election_timer_.start(kElectionInterval);
  }
}

void FastReroute::pass_routes_on(bool is_wanted) {
  const Time start = Clock::now();
  vrf_id_ = area_.isis->vrf_id;
  Time next = Time::max();
  std::size_t computed = 0;
  for (RepairPlane& plane : planes_) {
    next = std::min(next, plane.advance(start, is_wanted && unwraps(plane.is_ipv6())));
    computed += plane.has_computed() ? 1 : 0;
  }

  // An error for the outer packet comes back on the other tree, which avoids the failure too.
  RouteSender sender(vrf_id_, [&](const Repair& repair) {
    const PerColour<int>& devices = devices_[repair.address.ipv6];
    return devices[devices[other(repair.colour)] != 0 ? other(repair.colour) : repair.colour];
  });
  Clock::duration sending{};
  const OrdinaryRoutes::Context context{
      [&](int level, bool ipv6) -> Surroundings& { return planes_[index_of(level, ipv6)]; },
      [&](const Gateway& gateway) { return LostNeighbors::instance().contains(vrf_id_, gateway); },
      [&](const topology::Prefix& prefix, const OrdinaryRoute& route) {
        const Time before = Clock::now();
        sender.send(prefix, route);
        if (debug.on) {
          zlog_debug("MRT: Area %s: the route to %s now has %zu next hops; repair: %s",
                     area_.area_tag, to_string(prefix).c_str(),
                     route.hops ? route.hops->primaries.size() : 0,
                     route.hops ? name_of(route.repair->kind) : "none");
        }
        sending += Clock::now() - before;
      }};
  next = std::min(next, routes_.update(start, context));

  if (computed < static_cast<std::size_t>(std::count_if(planes_.begin(), planes_.end(),
                                                        std::mem_fn(&RepairPlane::has_computed)))) {
    compute_time_ = std::chrono::ceil<std::chrono::microseconds>(Clock::now() - start - sending);
  }
  update_timer_.cancel();
  if (next != Time::max()) {
    update_timer_.start_at(next);
  }
}

void FastReroute::review() {
  review_timer_.start(kReviewInterval);
  ask_for_tunnels();
  Devices devices{};
  for (const auto& [colour, address] : colour_addresses(area_)) {
    const auto tunnel = find_tunnel(area_.isis->vrf_id, address);
    if (tunnel && (address.ipv6 || !has_rp_filter_everywhere(*area_.isis))) {
      devices[address.ipv6][colour] = tunnel->interface;
    }
  }
  if (devices != devices_) {
    const std::array before{unwraps(false), unwraps(true)};
    devices_ = devices;
    routes_.send_all_again();
    note_change();
    if (before != std::array{unwraps(false), unwraps(true)}) {
      Area::of(area_).regenerate_lsps();
      hurry_lsps();
    }
  }

  if (Clock::now() >= quiet_until_) {
    std::set<std::string> current;
    for (AddressWarning& warning : find_repair_warnings(area_)) {
      if (!logged_.contains(warning.text)) {
        flog_warn(EC_DETOUR_REPAIR, "MRT: Area %s: %s", area_.area_tag, warning.text.c_str());
      }
      current.insert(std::move(warning.text));
    }
    logged_ = std::move(current);
  }
}

}  // namespace detour::frr::fast_reroute
