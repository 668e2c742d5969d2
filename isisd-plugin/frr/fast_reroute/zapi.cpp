// SPDX-License-Identifier: GPL-2.0-or-later
// A repair goes as the backup of every next hop, and an exit as a backup of none.
#include "frr/fast_reroute/zapi.hpp"

#include <algorithm>
#include <span>

#include "frr/fast_reroute/adjacencies.hpp"
#include "frr/mrt/forwarding/zebra.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

template <typename Address>
bool has_address(const Address* all, unsigned count, const wire::IpAddress& wanted) {
  return std::any_of(all, all + count,
                     [&](const Address& one) { return address_of(one) == wanted; });
}

const isis_adjacency* find_adjacency(const isis_area& area, int interface,
                                     const wire::IpAddress& address) {
  for (const isis_adjacency& one : elements<isis_adjacency>(area.adjacency_list)) {
    if (one.circuit->interface->ifindex == interface &&
        (address.ipv6 ? has_address(one.ll_ipv6_addrs, one.ll_ipv6_count, address)
                      : has_address(one.ipv4_addresses, one.ipv4_address_count, address))) {
      return &one;
    }
  }
  return nullptr;
}

OrdinaryHop read_hop(const isis_area& area, const zapi_nexthop& hop, bool& has_node_protection) {
  const wire::IpAddress address =
      hop.type == NEXTHOP_TYPE_IPV6_IFINDEX ? address_of(hop.gate.ipv6) : address_of(hop.gate.ipv4);
  const isis_adjacency* adjacency = find_adjacency(area, hop.ifindex, address);
  OrdinaryHop read{{{{}, hop.ifindex}, address}, {hop.labels, hop.labels + hop.label_num}};
  if (adjacency != nullptr) {
    read.gateway.link.neighbor = router_id_of(adjacency->sysid);
    const isis_circuit& circuit = *adjacency->circuit;
    has_node_protection = std::all_of(kLevels.begin(), kLevels.end(), [&](int level) {
      return (circuit.is_type & level) == 0 ||
             (circuit.tilfa_protection[level - 1] && circuit.tilfa_node_protection[level - 1] &&
              !circuit.tilfa_link_fallback[level - 1]);
    });
  }
  return read;
}

// As isisd would have sent it.
zapi_nexthop zapi_hop(const OrdinaryHop& hop, vrf_id_t vrf_id) {
  zapi_nexthop made = next_hop_of(hop.gateway, vrf_id);
  made.flags = 0;
  if (hop.gateway.address == wire::IpAddress{}) {
    made.type = NEXTHOP_TYPE_IFINDEX;
  }
  made.label_num = hop.labels.size();
  std::copy(hop.labels.begin(), hop.labels.end(), made.labels);
  return made;
}

}  // namespace

OrdinaryHops read_hops(const isis_area& area, const zapi_route& route) {
  OrdinaryHops hops;
  bool has_node_protection = false;
  for (const zapi_nexthop& hop : std::span(route.backup_nexthops, route.backup_nexthop_num)) {
    hops.backups.push_back(read_hop(area, hop, has_node_protection));
  }
  for (const zapi_nexthop& hop : std::span(route.nexthops, route.nexthop_num)) {
    hops.primaries.push_back(read_hop(area, hop, has_node_protection));
  }
  hops.backups_avoid_neighbor = has_node_protection && !hops.backups.empty();
  return hops;
}

void RouteSender::send(const topology::Prefix& prefix, const OrdinaryRoute& route) {
  if (!zebra_is_connected()) {
    return;
  }
  if (!message_) {
    message_ = std::make_unique<zapi_route>();
  }
  zapi_route& message = *message_;
  message.vrf_id = vrf_id_;
  message.type = ZEBRA_ROUTE_ISIS;
  message.safi = SAFI_UNICAST;
  message.prefix = frr_prefix(prefix);
  message.metric = route.metric;
  message.message = 0;
  message.nexthop_num = 0;
  message.backup_nexthop_num = 0;
  if (!route.hops) {
    zclient_route_send(ZEBRA_ROUTE_DELETE, isis_zclient, &message);
    return;
  }

  const auto add_backup = [&](const zapi_nexthop& hop, std::size_t limit) {
    if (message.backup_nexthop_num < std::min(limit, std::size(message.backup_nexthops))) {
      message.backup_nexthops[message.backup_nexthop_num++] = hop;
    }
  };
  const Repair& repair = *route.repair;
  if (const int device = repair.kind == RepairKind::kTunnel ? devices_(repair) : 0; device != 0) {
    zapi_nexthop tunnel = next_hop_of({{{}, device}, repair.address}, vrf_id_);
    tunnel.flags = ZAPI_NEXTHOP_FLAG_ONLINK;
    add_backup(tunnel, 1);
  } else if (repair.kind == RepairKind::kNeighbor) {
    for (const Gateway& neighbor : repair.neighbors) {
      add_backup(next_hop_of(neighbor, vrf_id_), NEXTHOP_MAX_BACKUPS);
    }
  } else {
    for (const OrdinaryHop& hop : route.hops->backups) {
      add_backup(zapi_hop(hop, vrf_id_), NEXTHOP_MAX_BACKUPS);
    }
  }
  for (const OrdinaryHop& hop : route.hops->primaries) {
    protect_with_backups(message.nexthops[message.nexthop_num++] = zapi_hop(hop, vrf_id_),
                         message.backup_nexthop_num);
  }
  for (const Gateway& exit : repair.exits) {
    add_backup(next_hop_of(exit, vrf_id_), std::size_t{2} * NEXTHOP_MAX_BACKUPS);
  }
  message.message = ZAPI_MESSAGE_NEXTHOP | ZAPI_MESSAGE_METRIC |
                    (message.backup_nexthop_num > 0 ? ZAPI_MESSAGE_BACKUP_NEXTHOPS : 0);
  zclient_route_send(ZEBRA_ROUTE_ADD, isis_zclient, &message);
}

void tell_zebra_module(wire::ZebraMessageType type, const wire::ZebraMessage& message) {
  if (zebra_is_connected()) {
    const wire::Bytes body = encode(message);
    zclient_send_opaque(isis_zclient, static_cast<std::uint32_t>(type), body.data(), body.size());
  }
}

}  // namespace detour::frr::fast_reroute
