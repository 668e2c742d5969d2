// SPDX-License-Identifier: GPL-2.0-or-later
// Sends only the differences.
#include "daemon/reports.hpp"

#include "daemon/client.hpp"
#include "frr/support/prefixes.hpp"

namespace detour::standby {
namespace {

int facts_of(route_node& node, int protocol, const Place& place, const Table& table, int before) {
  const int interface = detour_offered_interface(&node, protocol);
  if (interface < 0) {
    return 0;
  }
  const detour_route route = detour_route_at(&node);
  // While its link is down, there is no telling whether zebra would take it.
  const bool was_unused = (before & wire::kRouteIsUnused) != 0;
  if (route.is_selected ? route.protocol != protocol || route.instance != 0
                        : was_unused || detour_is_operative(place.namespace_id, interface)) {
    return wire::kRouteIsUnused;
  }
  int facts =
      table.is_in_kernel(frr::prefix_of(node.p), Slot::kStandby) ? wire::kRouteHasStandby : 0;
  for (const nexthop* hop = route.hops; hop != nullptr; hop = hop->next) {
    facts |= hop->nh_label != nullptr ? wire::kRouteHasLabel : 0;
  }
  return facts;
}

}  // namespace

// The client sends all its routes again once it has its tunnels.
void Reports::subscribe(zserv& client, vrf_id_t vrf_id, bool is_wanted) {
  if (is_wanted) {
    subscribers_[vrf_id].client = &client;
  } else {
    subscribers_.erase(vrf_id);
  }
}

void Reports::forget_client(const zserv& client) {
  std::erase_if(subscribers_, [&](const auto& one) { return one.second.client == &client; });
}

bool Reports::note_route(const Place& place, route_node& node, const Prefix& prefix) {
  const auto found = subscribers_.find(place.vrf_id);
  if (found != subscribers_.end() &&
      detour_offered_interface(&node, detour_protocol_of(found->second.client)) >= 0) {
    found->second.told.try_emplace(prefix);
  }
  return note_standby(place, prefix);
}

bool Reports::note_standby(const Place& place, const Prefix& prefix) {
  const auto found = subscribers_.find(place.vrf_id);
  return found != subscribers_.end() && found->second.told.contains(prefix) &&
         found->second.changed.insert(prefix).second;
}

void Reports::send(const std::function<const Table&(const Place&)>& table_at) {
  for (auto& [vrf_id, subscriber] : subscribers_) {
    const int protocol = detour_protocol_of(subscriber.client);
    wire::ZebraMessage message{vrf_id};
    for (const Prefix& changed : std::exchange(subscriber.changed, {})) {
      route_table* rib = detour_table_of_vrf(vrf_id, changed.ipv6);
      const std::optional<Place> place = rib != nullptr ? Place::of(*rib) : std::nullopt;
      const prefix key = frr::frr_prefix(changed);
      route_node* node = place ? route_node_lookup(rib, &key) : nullptr;
      int& told = subscriber.told[changed];
      const int facts =
          node != nullptr ? facts_of(*node, protocol, *place, table_at(*place), told) : 0;
      if (std::exchange(told, facts) != facts) {
        message.items.push_back({{changed.ipv6, changed.address}, changed.length, facts});
      }
      if (node == nullptr || detour_offered_interface(node, protocol) < 0) {
        subscriber.told.erase(changed);
      }
      if (node != nullptr) {
        route_unlock_node(node);
      }
    }
    if (!message.items.empty()) {
      tell_client(*subscriber.client, wire::ZebraMessageType::kRouteFacts, message);
    }
  }
}

}  // namespace detour::standby
