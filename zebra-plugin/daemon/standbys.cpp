// SPDX-License-Identifier: GPL-2.0-or-later
// A standby changes only once the kernel has zebra's new route, so it covers the whole gap.
#include "daemon/standbys.hpp"

#include "daemon/kernel.hpp"
#include "frr/support/prefixes.hpp"

namespace detour::standby {
namespace {

using std::chrono::milliseconds;

constexpr std::size_t kLargestBatch = 65536;
constexpr std::uint32_t kMainTable = 254;
constexpr int kSweptAtOnce = 2000;
// One sweep serves a whole SPF's routes.
constexpr milliseconds kSweepDelay{20};
constexpr milliseconds kOrphanInterval{1000};

void start_unless_running(frr::Timer& timer, milliseconds delay) {
  if (!timer.running()) {
    timer.start(delay);
  }
}

}  // namespace

std::optional<Standbys::Place> Standbys::place_of(route_table& rib) {
  Place place{};
  return detour_place_of(&rib, &place) ? std::optional(place) : std::nullopt;
}

Table& Standbys::table_at(const Place& place) {
  std::unique_ptr<Table>& table = tables_[place];
  if (!table) {
    table = std::make_unique<Table>([this, place](const Hop& hop) { return state_of(place, hop); },
                                    [this, place](const RouteChange& change) {
                                      Batch& batch = batches_[place.namespace_id];
                                      add_route_request(batch, place.table_id, change);
                                      start_unless_running(flush_timer_, {});
                                      if (batch.size() >= kLargestBatch) {
                                        flush();
                                      }
                                    });
  }
  return *table;
}

HopState Standbys::state_of(const Place& place, const Hop& hop) const {
  if (hop.interface == 0) {
    return HopState::kAlive;
  }
  if (!detour_is_operative(place.namespace_id, hop.interface)) {
    return detour_uses_next_hop_objects() ? HopState::kDropped : HopState::kDead;
  }
  // Without namespaces, an interface's index is the same for every VRF.
  for (const auto& [sender, lost] : lost_) {
    if (lost.protocol == hop.protocol && hop.gateway &&
        (sender.second == place.vrf_id || vrf_is_backend_netns() == 0) &&
        lost.neighbors.contains({*hop.gateway, hop.interface})) {
      return HopState::kDead;
    }
  }
  return HopState::kAlive;
}

Resolver Standbys::resolve(const Gateway& gateway) {
  gateways_.insert(gateway);
  route_table* rib = detour_table_of_vrf(gateway.vrf, gateway.address.ipv6);
  const auto place = rib != nullptr ? place_of(*rib) : std::nullopt;
  return place ? find_resolver(*rib, table_at(*place), gateway.address) : Resolver{};
}

bool Standbys::covers_gateway(const Place& place, const Prefix& prefix) const {
  const auto first = gateways_.lower_bound({place.vrf_id, {prefix.ipv6, prefix.address}});
  return first != gateways_.end() && first->vrf == place.vrf_id &&
         frr::covers(prefix, first->address);
}

void Standbys::follow(route_node& node) {
  const auto place = rnode_is_srcnode(&node) == 0 ? place_of(*node.table) : std::nullopt;
  const detour_route route = detour_route_at(&node);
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
    // A namespace has one table of exits, which serves its main one.
    if (protection && place->table_id != kMainTable) {
      protection->exits.clear();
    }
    changed = protection && table.set(prefix, std::move(*protection));
  }

  const bool has_longer = node.l_left != nullptr || node.l_right != nullptr;
  if (changed && (covers_gateway(*place, prefix) || (has_longer && had_exits != has_exits()))) {
    wants_sweep_ = true;
    start_unless_running(sweep_timer_, kSweepDelay);
  }
  if (table.has_orphans()) {
    start_unless_running(orphan_timer_, kOrphanInterval);
  }
}

void Standbys::forget(route_node& node) {
  if (const auto place = rnode_is_srcnode(&node) == 0 ? place_of(*node.table) : std::nullopt) {
    table_at(*place).forget(prefix_of(node));
  }
  // A table is going. FRR 10.7 has by now given it to the default VRF, so only a sweep finds ours.
  wants_sweep_ = true;
  start_unless_running(sweep_timer_, kSweepDelay);
}

void Standbys::note_lost_neighbors(const zserv& client, const wire::ZebraMessage& message) {
  lost_[{&client, message.vrf}] = {detour_protocol_of(&client),
                                   {message.items.begin(), message.items.end()}};
  review();
}

void Standbys::forget_client(const zserv& client) {
  if (std::erase_if(lost_, [&](const auto& entry) { return entry.first.first == &client; }) > 0) {
    review();
  }
}

void Standbys::review() {
  for (auto& [place, table] : tables_) {
    table->review();
  }
  flush();
}

// Follows every route again, since some take their protection from others.
void Standbys::sweep() {
  if (sweep_.places.empty() && std::exchange(wants_sweep_, false)) {
    gateways_.clear();  // Those still in use come back.
    for (const auto& [place, table] : tables_) {
      sweep_.places.push_back(place);
    }
  }
  if (sweep_.places.empty()) {
    return;
  }
  const Place& place = sweep_.places.back();
  route_table* rib = detour_table_at(&place);
  route_node* node = nullptr;
  if (rib != nullptr) {
    node = sweep_.reached ? route_table_get_next(rib, &*sweep_.reached) : route_top(rib);
  } else {
    table_at(place).forget_all();
  }
  for (int count = 0; node != nullptr && count < kSweptAtOnce; node = route_next(node), ++count) {
    sweep_.reached = node->p;
    if (node->info != nullptr) {
      follow(*node);
    }
  }
  if (node != nullptr) {
    route_unlock_node(node);
  } else {
    sweep_.places.pop_back();
    sweep_.reached.reset();
  }
  sweep_timer_.start(sweep_.places.empty() ? kSweepDelay : milliseconds::zero());
}

void Standbys::expire_orphans() {
  for (auto& [place, table] : tables_) {
    if (table->has_orphans()) {
      table->expire_orphans(Clock::now(),
                            [&](const Gateway& gateway) { return resolve(gateway).reach; });
      orphan_timer_.start(kOrphanInterval);
    }
  }
}

void Standbys::flush() {
  for (const auto& [namespace_id, batch] : std::exchange(batches_, {})) {
    const Refusals refusals = send_route_requests(namespace_id, batch);
    if (refusals.count > 0 && log_budget_.spend(Clock::now())) {
      flog_warn(EC_DETOUR_KERNEL, "detour: the kernel refused %zu standby routes: %s",
                refusals.count, safe_strerror(refusals.first));
    }
  }
}

}  // namespace detour::standby
