// SPDX-License-Identifier: GPL-2.0-or-later
// A standby changes only once the kernel has zebra's new route, so it covers the whole gap.
#include "daemon/standbys.hpp"

#include "daemon/kernel.hpp"
#include "frr/support/prefixes.hpp"

namespace detour::standby {
namespace {

using std::chrono::milliseconds;

constexpr std::size_t kLargestBatch = 65536;
constexpr std::size_t kChangesAtOnce = 500;
// One sweep serves a whole SPF's routes.
constexpr milliseconds kSweepDelay{20};
constexpr milliseconds kOrphanInterval{1000};
// By then, whoever is removing them has finished.
constexpr milliseconds kAfterRemoval{200};
constexpr milliseconds kAfterRefusal{500};

void start_unless_running(frr::Timer& timer, milliseconds delay) {
  if (!timer.running()) {
    timer.start(delay);
  }
}

}  // namespace

Standbys::Standbys()
    : restorer_({[this] { return places(); },
                 [this](route_node& node) {
                   return table_at(*Place::of(*node.table))
                       .is_in_kernel(prefix_of(node), Slot::kOverride);
                 }}),
      carriers_([this] {
        Carriers::Interfaces interfaces;
        for (const auto& [place, table] : tables_) {
          interfaces[place.namespace_id].merge(table->protected_interfaces());
        }
        return interfaces;
      }) {}

std::vector<Place> Standbys::places() const {
  std::vector<Place> all;
  all.reserve(tables_.size());
  for (const auto& [place, table] : tables_) {
    all.push_back(place);
  }
  return all;
}

Table& Standbys::table_at(const Place& place) {
  std::unique_ptr<Table>& table = tables_[place];
  if (!table) {
    table = std::make_unique<Table>(
        Table::World{[this, place](const Hop& hop) { return dead_hops_.state_of(place, hop); },
                     [this](const Gateway& gateway) {
                       const Resolver resolver = resolve(gateway);
                       return resolver.length < gateway.length ? Reach::kGone : resolver.reach;
                     },
                     [this, place](const RouteChange& change) { send(place, change); }});
  }
  return *table;
}

Resolver Standbys::resolve(const Gateway& gateway) {
  gateways_.insert(gateway);
  route_table* rib = detour_table_of_vrf(gateway.vrf, gateway.address.ipv6);
  const auto place = rib != nullptr ? Place::of(*rib) : std::nullopt;
  return place ? find_resolver(*rib, table_at(*place), gateway.address) : Resolver{};
}

bool Standbys::covers_gateway(const Place& place, const Prefix& prefix) const {
  const auto first = gateways_.lower_bound({place.vrf_id, {prefix.ipv6, prefix.address}});
  return first != gateways_.end() && first->vrf == place.vrf_id &&
         frr::covers(prefix, first->address);
}

void Standbys::follow(route_node& node) { read_route(node, true); }

void Standbys::read_route(route_node& node, bool is_news) {
  const auto place = rnode_is_srcnode(&node) == 0 ? Place::of(*node.table) : std::nullopt;
  const detour_route route = detour_route_at(&node);
  if (place && is_news) {
    restorer_.check_resolution(*place, node);
  }
  if (!place || route.is_queued) {
    return;
  }
  Table& table = table_at(*place);
  const Prefix prefix = prefix_of(node);
  const auto has_exits = [&] {
    const Protection* now = table.has_exits() ? table.find(prefix) : nullptr;
    return now != nullptr && !now->exits.empty();
  };
  const bool had_exits = has_exits();
  bool changed = false;
  if (!route.is_selected) {
    changed = table.lose(prefix, route.is_offered);
  } else if (!route.has_failed || !table.has_failed(prefix) || table.find(prefix)->is_refused) {
    auto protection = read_protection(
        node, route, table,
        [&](int index) { return detour_is_operative(place->namespace_id, index); },
        [&](const Gateway& gateway) { return resolve(gateway); });
    if (protection && place->table_id != kMainTable) {
      protection->exits.clear();
    }
    if (const int sink = place->ipv6 ? 0 : sinks_[place->vrf_id];
        protection && sink != 0 && protection->backups == Hops(1)) {
      protection->backups = {{.interface = sink, .is_sink = true}};
    }
    changed = protection && (is_news ? table.set(prefix, std::move(*protection))
                                     : table.refresh(prefix, std::move(*protection)));
  }

  const bool has_longer = node.l_left != nullptr || node.l_right != nullptr;
  const bool is_resolver = (changed || is_news) && covers_gateway(*place, prefix);
  if (changed && (is_resolver || (has_longer && had_exits != has_exits()))) {
    sweep_soon();
  }
  if (is_resolver) {
    start_unless_running(review_timer_, {});
  }
  if (changed) {
    carriers_.note_change();
  }
  if (reports_.note_route(*place, node, prefix)) {
    start_unless_running(flush_timer_, {});
  }
  if (table.has_orphans()) {
    start_unless_running(orphan_timer_, kOrphanInterval);
  }
}

void Standbys::forget(route_node& node) {
  if (const auto place = rnode_is_srcnode(&node) == 0 ? Place::of(*node.table) : std::nullopt) {
    table_at(*place).forget(prefix_of(node));
  }
  // A table is going. FRR 10.7 has by now given it to the default VRF, so only a sweep finds ours.
  sweep_soon();
}

void Standbys::note_interface(const interface& changed) {
  ns_id_t namespace_id = 0;
  if (if_is_operative(&changed) != 0 && detour_namespace_of(changed.vrf->vrf_id, &namespace_id)) {
    restorer_.restore({namespace_id, changed.ifindex});
  }
  carriers_.note_link_event();
  review();
}

void Standbys::note_lost_neighbors(const zserv& client, const wire::ZebraMessage& message) {
  dead_hops_.note_lost_neighbors(client, message);
  review();
}

void Standbys::forget_client(const zserv& client) {
  reports_.forget_client(client);
  if (dead_hops_.forget_client(client)) {
    review();
  }
}

void Standbys::note_sink(vrf_id_t vrf_id, int interface) {
  if (std::exchange(sinks_[vrf_id], interface) != interface) {
    sweep_soon();
  }
}

void Standbys::review() {
  for (auto& [place, table] : tables_) {
    table->review();
  }
  catch_up();
}

void Standbys::catch_up() {
  bool is_done = true;
  for (auto& [place, table] : tables_) {
    is_done = table->catch_up(kChangesAtOnce) && is_done;
  }
  flush();
  if (is_done) {
    dead_hops_.note_overrides_written();
  } else {
    dead_hops_.take_short_cut();
    catch_up_timer_.start({});
  }
}

void Standbys::retry() {
  for (auto& [place, table] : tables_) {
    table->retry();
  }
  catch_up();
}

void Standbys::sweep_soon() {
  wants_sweep_ = true;
  start_unless_running(sweep_timer_, kSweepDelay);
}

// Reads every route again, since some take their protection from others.
void Standbys::sweep() {
  if (sweep_.is_over() && std::exchange(wants_sweep_, false)) {
    for (const auto& [place, table] : tables_) {
      if (detour_table_at(&place) == nullptr) {
        table->forget_all();
      }
    }
    flush();
    // A socket would keep its namespace alive.
    std::erase_if(listeners_, [](const auto& one) { return detour_command_socket(one.first) < 0; });
    gateways_.clear();  // Those still in use come back.
    review();
    sweep_ = Walk(places());
  }
  if (!sweep_.is_over()) {
    sweep_.advance([&](route_node& node) {
      read_route(node, false);
      return true;
    });
    sweep_timer_.start(sweep_.is_over() ? kSweepDelay : milliseconds::zero());
  }
}

void Standbys::expire_orphans() {
  for (auto& [place, table] : tables_) {
    if (table->has_orphans()) {
      table->expire_orphans(Clock::now());
      orphan_timer_.start(kOrphanInterval);
    }
  }
}

void Standbys::send(const Place& place, const RouteChange& change) {
  if (batches_[place.namespace_id].size() >= kLargestBatch) {
    flush();
  }
  add_route_request(batches_[place.namespace_id], place.table_id, change);
  reports_.note_standby(place, change.prefix);
  start_unless_running(flush_timer_, {});
}

void Standbys::note_missing(ns_id_t namespace_id, const RoutePlace* route) {
  for (auto& [place, table] : tables_) {
    if (place.namespace_id == namespace_id && route == nullptr) {
      table->note_all_missing();
    } else if (place.namespace_id == namespace_id && place.table_id == route->table &&
               place.ipv6 == route->prefix.ipv6) {
      table->note_missing(route->prefix, route->slot);
      reports_.note_standby(place, route->prefix);
    }
  }
}

void Standbys::flush() {
  for (const auto& one : std::exchange(batches_, {})) {
    const ns_id_t namespace_id = one.first;
    if (detour_command_socket(namespace_id) >= 0) {
      listeners_.try_emplace(namespace_id, namespace_id, [=, this](const RoutePlace* route) {
        note_missing(namespace_id, route);
        start_unless_running(flush_timer_, {});
        start_unless_running(retry_timer_, kAfterRemoval);
      });
    }
    const Refusals refusals =
        send_route_requests(namespace_id, one.second, {}, [&](const nlmsghdr& request) {
          if (const std::optional<RoutePlace> route = place_in(request)) {
            note_missing(namespace_id, &*route);
          }
        });
    if (refusals.count == 0) {
      continue;
    }
    // A table that is refused as a whole must not keep zebra busy.
    retry_timer_.start(std::max(retry_timer_.remaining(), kAfterRefusal) +
                       milliseconds(refusals.count / 8));
    if (std::exchange(logged_, refusals) != refusals && log_budget_.spend(Clock::now())) {
      flog_warn(EC_DETOUR_KERNEL, "detour: the kernel refused %zu standby routes: %s",
                refusals.count, safe_strerror(refusals.first));
    }
  }
  reports_.send([&](const Place& place) -> const Table& { return table_at(place); });
}

}  // namespace detour::standby
