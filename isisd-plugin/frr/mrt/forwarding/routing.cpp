// SPDX-License-Identifier: GPL-2.0-or-later
// Decides every colour route again after each event, and sends zebra the difference.
#include "frr/mrt/forwarding/routing.hpp"

#include <algorithm>
#include <utility>

#include "frr/mrt/forwarding/ordinary_prefixes.hpp"
#include "frr/mrt/forwarding/zebra.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/mrt/trees/bindings.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

using std::chrono::milliseconds;

bool is_configured(const Island& island) {
  const std::vector<const Island*> configured = islands_of(island.area());
  return std::find(configured.begin(), configured.end(), &island) != configured.end();
}

void send_changes(const std::string& vrf, vrf_id_t vrf_id, std::span<const ColourRoute> before,
                  std::span<const ColourRoute> after) {
  const std::vector<RouteChange> changes = changes_between(before, after);
  send_to_zebra(vrf_id, changes);
  if (!debug.on) {
    return;
  }
  for (const auto& [address, gateways, is_new, guarded] : changes) {
    zlog_debug("MRT: VRF %s: the colour route to %s now has %zu next hops", vrf.c_str(),
               to_string(address).c_str(), gateways.size());
  }
}

}  // namespace

// Never destroyed: at exit the event loop, which the timer would touch, is already gone.
ColourRouting& ColourRouting::instance() {
  static auto* routing = new ColourRouting();
  return *routing;
}

std::vector<std::pair<const Island*, const ColourPaths*>> ColourRouting::islands_of(
    const isis_area& area) const {
  std::vector<std::pair<const Island*, const ColourPaths*>> found;
  for (const auto& [island, paths] : paths_) {
    if (&island->area() == &area && island->advertisements().has_colour_addresses()) {
      found.emplace_back(island, &paths);
    }
  }
  return found;
}

bool ColourRouting::is_forwarding(const Island& island) const {
  const auto found = paths_.find(&island);
  return found != paths_.end() && !found->second.is_empty();
}

void ColourRouting::follow(const Island& island) {
  if (island.key().profile == kIpForwardingProfile) {
    paths_.try_emplace(&island);
    host_prefixes_.clear();
    update();
  }
}

// The island's instance may be half freed, so nothing here reads isisd's state.
void ColourRouting::forget(const Island& island) {
  if (paths_.erase(&island) != 0 && paths_.empty()) {
    timer_.cancel();
    replace_tables({});
  }
  note_new_prefixes();
}

void ColourRouting::note_new_prefixes() {
  host_prefixes_.clear();
  update_soon();
}

void ColourRouting::update_soon() {
  if (!paths_.empty() && (!timer_.running() || timer_.remaining() > milliseconds::zero())) {
    timer_.start(milliseconds::zero());
  }
}

void ColourRouting::send_all_again() {
  for (const auto& [vrf, table] : tables_) {
    send_changes(vrf, table.vrf_id, {}, table.routes);
  }
}

void ColourRouting::note_zebra_gone() {
  for (auto& [vrf, table] : tables_) {
    await_zebra(table.routes, {});
  }
}

void ColourRouting::note_report(vrf_id_t vrf_id, const wire::IpAddress& address, bool installed) {
  for (auto& [vrf, table] : tables_) {
    if (table.vrf_id == vrf_id) {
      detour::mrt::note_report(table.routes, address, installed);
    }
  }
}

void ColourRouting::update() {
  const Time now = Time::clock::now();
  std::map<std::string, ColourTable> tables;
  for (const isis& vrf : elements<isis>(im->isis)) {
    if (ColourTable table = decide_table(vrf, now); !table.routes.empty()) {
      log_new_conflicts(vrf.name, table, now);
      tables.emplace(vrf.name, std::move(table));
    }
  }
  replace_tables(std::move(tables));

  Time next_turn = Time::max();
  for (const auto& [island, paths] : paths_) {
    next_turn = std::min(next_turn, paths.next_turn().value_or(Time::max()));
  }
  timer_.cancel();
  if (next_turn != Time::max()) {
    timer_.start(std::chrono::ceil<milliseconds>(next_turn - Time::clock::now()));
  }
}

ColourTable ColourRouting::decide_table(const isis& vrf, Time now) {
  // The names decide only for a router that does not rank its instances itself.
  std::map<std::tuple<int, std::string, std::uint16_t>, const Island*> by_preference;
  for (auto& [island, paths] : paths_) {
    if (island->area().isis != &vrf) {
      continue;
    }
    if (island->advertisements().has_colour_addresses()) {
      by_preference[{island->level(), island->area().area_tag, island->key().topology}] = island;
    } else {
      paths = {};
    }
  }

  ColourTable table;
  table.vrf_id = vrf.vrf_id;
  std::vector<ForwardingIsland> islands;
  for (const auto& [place, island] : by_preference) {
    const auto& [level, area, mt_id] = place;
    ColourPaths& paths = paths_.at(island);
    const Tracker& tracker = island->tracker();
    paths.update({island->trees(),
                  bindings_of(*island),
                  {milliseconds(island->largest_advertised_ms()), tracker.is_patient()},
                  tracker.hold().state()},
                 now);
    if (paths.is_empty() && !is_configured(*island)) {
      continue;  // It has been left, and is about to go.
    }
    islands.push_back({&paths, &island->advertisements(), own_id(island->area()), mt_id,
                       isis_area_ipv6_topology(&island->area()), level});
    table.islands.push_back({area, level, mt_id});
  }
  if (!islands.empty()) {
    if (!host_prefixes_.contains(vrf.name)) {
      host_prefixes_[vrf.name] = read_host_prefixes(vrf);
    }
    table.routes = decide_routes(islands, host_prefixes_[vrf.name]);
  }
  bool repairs = false;
  for (const isis_area& area : elements<isis_area>(vrf.area_list)) {
    repairs = repairs || wants_fast_reroute(area);
  }
  for (ColourRoute& route : table.routes) {
    route.guarded = repairs;
  }
  return table;
}

void ColourRouting::log_new_conflicts(const std::string& vrf, const ColourTable& table, Time now) {
  const auto before = tables_.find(vrf);
  for (const ColourRoute& route : table.routes) {
    if (route.rivals.empty()) {
      continue;
    }
    const ColourRoute* old =
        before != tables_.end() ? find_route(before->second.routes, route.address) : nullptr;
    if ((old == nullptr || old->state != route.state) && log_budget_.spend(now)) {
      const auto name = [](topology::NodeId router) { return to_string(router); };
      flog_warn(EC_DETOUR_ADDRESS, "MRT: Area %s: no route to %s, the %s address of %s: %s",
                table.islands[route.island].area.c_str(), to_string(route.address).c_str(),
                to_string(route.colour), name(route.router).c_str(),
                explain_route(route, name).c_str());
    }
  }
}

void ColourRouting::replace_tables(std::map<std::string, ColourTable> tables) {
  // A VRF that comes back under another ID has lost its routes.
  const auto same_table = [](const auto& all, const auto& entry) -> const ColourTable* {
    const auto found = all.find(entry.first);
    const bool same = found != all.end() && found->second.vrf_id == entry.second.vrf_id;
    return same ? &found->second : nullptr;
  };
  for (const auto& old : tables_) {
    if (same_table(tables, old) == nullptr) {
      send_changes(old.first, old.second.vrf_id, old.second.routes, {});
    }
  }
  for (auto& next : tables) {
    const ColourTable* old = same_table(tables_, next);
    const auto before = old != nullptr ? std::span(old->routes) : std::span<const ColourRoute>();
    await_zebra(next.second.routes, before);
    send_changes(next.first, next.second.vrf_id, before, next.second.routes);
  }
  tables_ = std::move(tables);
}

}  // namespace detour::frr::mrt
