// SPDX-License-Identifier: GPL-2.0-or-later
// Every event leads to one pass over the routes, once the code that fired it has finished.
#include "frr/fast_reroute/fast_reroute.hpp"

#include <algorithm>
#include <utility>

#include "frr/fast_reroute/adjacencies.hpp"
#include "frr/fast_reroute/isisd_tables.h"
#include "frr/fast_reroute/lost_neighbors.hpp"
#include "frr/fast_reroute/tunnels.hpp"
#include "frr/fast_reroute/warnings.hpp"
#include "frr/fast_reroute/zapi.hpp"
#include "frr/mrt/forwarding/kernel_settings.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/support/names.hpp"
#include "frr/support/prefixes.hpp"

namespace detour::frr::fast_reroute {
namespace {

// No hook tells of a change to rp_filter or to an MTU.
constexpr std::chrono::seconds kReviewInterval{2};
// zebra gets this long to answer before the log says that it has not.
constexpr std::chrono::seconds kQuietTime{5};

}  // namespace

void FastReroute::follow_configuration(isis_area& area) {
  if (wants_fast_reroute(area)) {
    of(area).review_timer_.start({});
  } else if (FastReroute* state = find(area)) {
    state->pass_routes_on(false);
    state->devices_ = {};
    state->announce();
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
      announcer_(area),
      probes_(
          area, [this](const Repair& repair) { return device_for(repair); },
          [this] { note_evidence(); }),
      quiet_until_(Clock::now() + kQuietTime) {
  note_change();
}

bool FastReroute::unwraps(bool ipv6) const { return devices_[ipv6] != PerColour<int>{}; }

bool FastReroute::is_holding() const {
  return std::any_of(planes_.begin(), planes_.end(),
                     [](const RepairPlane& plane) { return plane.is_holding(); });
}

Cover FastReroute::cover(const topology::Prefix& prefix, const OrdinaryRoute& route) const {
  return cover_of(
      *route.hops, *route.repair,
      {route_facts(vrf_id_, prefix), probes_.prover().is_proved(route.repair->address)});
}

std::vector<AddressWarning> FastReroute::warnings() const {
  std::vector<AddressWarning> all = own_warnings();
  const AddressSetting setting = address_setting(area_);
  for (const OwnAddress& own : colour_addresses(area_)) {
    for (AddressWarning& warning : find_warnings(own, setting)) {
      all.push_back(std::move(warning));
    }
  }
  return all;
}

std::vector<AddressWarning> FastReroute::own_warnings() const {
  const bool is_quiet = std::none_of(planes_.begin(), planes_.end(), [](const RepairPlane& plane) {
    return plane.is_moving() || (plane.island() != nullptr && plane.island()->hold_remaining());
  });
  return find_repair_warnings(area_, {routes_, probes_, is_quiet});
}

bool FastReroute::has_label(const topology::Prefix& prefix) const {
  return (route_facts(vrf_id_, prefix) & wire::kRouteHasLabel) != 0;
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
  // Such routes loop for as long as routers' SPF runs are apart.
  if (routes_.is_any_out_of_turn()) {
    hurry_spf_among_peers(island);
  }
}

void FastReroute::note_alarm(const Island& island) {
  for (const RepairPlane& plane : planes_) {
    if (plane.island() == &island && unwraps(plane.is_ipv6())) {
      announcer_.hurry_spf(plane.level());
    }
  }
}

// Our LSPs come one by one, and the first uses up spf-interval, so a router that has returned would
// wait for its routes. Beside stock routers they come as theirs do, and all must move together.
void FastReroute::note_new_link(const Island& island) { hurry_spf_among_peers(island); }

void FastReroute::hurry_spf_among_peers(const Island& island) {
  for (RepairPlane& plane : planes_) {
    if (plane.island() == &island && unwraps(plane.is_ipv6()) && !plane.has_strangers()) {
      announcer_.hurry_spf(plane.level());
    }
  }
}

void FastReroute::note_adjacency(const isis_adjacency& adjacency) {
  const interface& device = *adjacency.circuit->interface;
  const LinkId link{router_id_of(adjacency.sysid), device.ifindex};
  if (adjacency.adj_state != ISIS_ADJ_UP && announcer_.had_link(link)) {
    probes_.read_answers();
    history_.begin({link, device.name, cause_of_loss(adjacency), std::chrono::system_clock::now(),
                    Clock::now()});
  }
  note_change();
}

void FastReroute::note_evidence() {
  const bool has_other_labels = std::any_of(planes_.begin(), planes_.end(), [&](const auto& plane) {
    return plane.has_labels() != has_labels(vrf_id_, plane.is_ipv6());
  });
  if (has_other_labels || !routes_.held().empty()) {
    update_timer_.start({});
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
  record_failures();
  probes_.follow(routes_.tunnels());
  bool has_news = false;
  for (RepairPlane& plane : planes_) {
    has_news = plane.take_news() || has_news;
  }
  if (has_news) {
    announce();
  }
  if (LostNeighbors::instance().review() || has_news) {
    update_timer_.start({});
  }
}

void FastReroute::follow_links() {
  const int levels = announcer_.read_links();
  bool has_strangers = false;
  for (RepairPlane& plane : planes_) {
    if ((levels & plane.level()) != 0) {
      plane.note_topology_change();
      has_strangers = has_strangers || plane.has_strangers();
    }
  }
  if (levels != 0 && (unwraps(false) || unwraps(true))) {
    announcer_.announce_links(has_strangers);
  }
}

// An error for the outer packet comes back on the other tree.
int FastReroute::device_for(const Repair& repair) const {
  const PerColour<int>& devices = devices_[repair.address.ipv6];
  return devices[devices[other(repair.colour)] != 0 ? other(repair.colour) : repair.colour];
}

void FastReroute::record_failures() {
  const Time now = Clock::now();
  for (const Failure& failure : history_.note(routes_.casualties(), now)) {
    if (failures_logged_.spend(now)) {
      zlog_notice("MRT: Area %s: lost %s on %s (%s): %zu of %zu prefixes were repaired, for %ld ms",
                  area_.area_tag, display_name(area_, failure.link.neighbor).c_str(),
                  failure.interface.c_str(), name_of(failure.cause), failure.repaired(),
                  failure.prefixes, static_cast<long>(failure.duration(now).count()));
    }
  }
}

void FastReroute::pass_routes_on(bool is_wanted) {
  const Time start = Clock::now();
  vrf_id_ = area_.isis->vrf_id;
  Time next = Time::max();
  std::size_t computed = 0;
  for (RepairPlane& plane : planes_) {
    next = std::min(next, plane.advance(start, is_wanted && unwraps(plane.is_ipv6()),
                                        has_labels(vrf_id_, plane.is_ipv6())));
    computed += plane.has_computed() ? 1 : 0;
  }

  RouteSender sender(vrf_id_, [&](const Repair& repair) { return device_for(repair); });
  Clock::duration sending{};
  const OrdinaryRoutes::Context context{
      [&](int level, bool ipv6) -> Surroundings& { return planes_[index_of(level, ipv6)]; },
      [&](const Gateway& gateway) { return LostNeighbors::instance().contains(vrf_id_, gateway); },
      [&](const topology::Prefix& prefix, const OrdinaryRoute& route) {
        return cover(prefix, route);
      },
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
  note_evidence();
  Devices devices{};
  for (const auto& [colour, address] : colour_addresses(area_)) {
    const auto tunnel = find_tunnel(area_.isis->vrf_id, address);
    if (tunnel && (address.ipv6 || !has_rp_filter_everywhere(*area_.isis))) {
      devices[address.ipv6][colour] = tunnel->interface;
    }
  }
  const bool forwards = forwards_from_loopback(*area_.isis);
  if (std::exchange(forwards_from_loopback_, forwards) != forwards || devices != devices_) {
    const std::array before{unwraps(false), unwraps(true)};
    devices_ = devices;
    probes_.start_again();
    routes_.send_all_again();
    note_change();
    if (before != std::array{unwraps(false), unwraps(true)}) {
      announce();
    }
  }

  if (Clock::now() >= quiet_until_) {
    // One that is gone by the next look was only zebra's catching up.
    std::map<std::string, int> current;
    for (AddressWarning& warning : own_warnings()) {
      const int looks = std::min(looks_with_[warning.text] + 1, 3);
      if (looks == 2) {
        flog_warn(EC_DETOUR_REPAIR, "MRT: Area %s: %s", area_.area_tag, warning.text.c_str());
      }
      current.emplace(std::move(warning.text), looks);
    }
    looks_with_ = std::move(current);
  }
}

}  // namespace detour::frr::fast_reroute
