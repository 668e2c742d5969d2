// SPDX-License-Identifier: GPL-2.0-or-later
// zebra copies a gateway's backups to a recursive route, but not again when only they change. So
// such a route takes them from the gateway's own protection instead.
#include "daemon/rib.hpp"

#include <algorithm>
#include <span>

#include "frr/support/prefixes.hpp"

namespace detour::standby {
namespace {

bool is_ipv6(const nexthop& hop) {
  return hop.type == NEXTHOP_TYPE_IPV6 || hop.type == NEXTHOP_TYPE_IPV6_IFINDEX;
}

wire::IpAddress address_of(const g_addr& address, bool ipv6) {
  return wire::IpAddress::from({reinterpret_cast<const std::uint8_t*>(&address),
                                ipv6 ? sizeof address.ipv6 : sizeof address.ipv4});
}

std::vector<std::uint32_t> labels_of(const nexthop& hop) {
  std::vector<std::uint32_t> labels;
  if (hop.nh_label != nullptr) {
    labels.assign(hop.nh_label->label, hop.nh_label->label + hop.nh_label->num_labels);
    std::erase(labels, MPLS_LABEL_IMPLICIT_NULL);
  }
  return labels;
}

Hop hop_of(const nexthop& hop, int protocol) {
  if (hop.type == NEXTHOP_TYPE_BLACKHOLE) {
    return {};
  }
  return {hop.ifindex, gateway_of(hop), labels_of(hop), static_cast<std::uint8_t>(protocol)};
}

// One that is inactive though its link is up has been refused, as by a route map.
bool counts(const nexthop& hop, const IsUp& is_up) {
  return (hop.flags & NEXTHOP_FLAG_DUPLICATE) == 0 &&
         ((hop.flags & NEXTHOP_FLAG_ACTIVE) != 0 || (hop.ifindex != 0 && !is_up(hop.ifindex)));
}

// A standby would lose the encapsulation of these.
bool is_plain(const nexthop& hop) {
  return hop.nh_srv6 == nullptr && hop.srte_color == 0 && (hop.flags & NEXTHOP_FLAG_EVPN) == 0;
}

bool protects_any(const detour_route& route, int backup) {
  for (const nexthop* hop = route.hops; hop != nullptr; hop = hop->next) {
    const std::span indexes(hop->backup_idx, hop->backup_num);
    if (std::find(indexes.begin(), indexes.end(), backup) != indexes.end()) {
      return true;
    }
  }
  return false;
}

// A backup that protects no next hop is an exit.
void read_backups(const detour_route& route, const IsUp& is_up, Protection& into) {
  int index = 0;
  for (const nexthop* hop = route.backups; hop != nullptr; hop = hop->next, ++index) {
    Hops& hops = protects_any(route, index) ? into.backups : into.exits;
    for (const nexthop* leaf = hop->resolved != nullptr ? hop->resolved : hop; leaf != nullptr;
         leaf = leaf == hop ? nullptr : leaf->next) {
      if (counts(*leaf, is_up) && is_plain(*leaf)) {
        hops.push_back(hop_of(*leaf, route.protocol));
      }
    }
  }
}

// False if the gateway's route has moved since zebra resolved this one.
bool read_recursive(const nexthop& hop, const Resolve& resolve, Protection& into) {
  const Gateway gateway{hop.vrf_id, address_of(hop.gate, is_ipv6(hop))};
  const Resolver resolver = resolve(gateway);
  into.resolved_from.emplace_back(gateway).length = resolver.length;
  const Protection* inherited = resolver.protection;
  for (const nexthop* leaf = hop.resolved; leaf != nullptr; leaf = leaf->next) {
    Hop primary = hop_of(*leaf, resolver.protocol);
    if (inherited != nullptr) {
      const auto same = std::find_if(
          inherited->primaries.begin(), inherited->primaries.end(), [&](const Hop& one) {
            return one.interface == primary.interface && one.gateway == primary.gateway;
          });
      if (same == inherited->primaries.end()) {
        return false;
      }
      primary.protocol = same->protocol;
    }
    if ((leaf->flags & NEXTHOP_FLAG_DUPLICATE) == 0) {
      into.primaries.push_back(std::move(primary));
    }
  }
  if (inherited != nullptr) {
    inherit(into, *inherited, labels_of(hop));
  }
  return true;
}

void read_source(const nexthop& hop, bool ipv6, Protection& into) {
  for (const g_addr* given : {&hop.rmap_src, &hop.src}) {
    if (const wire::IpAddress source = address_of(*given, ipv6);
        !into.source && source != wire::IpAddress{ipv6}) {
      into.source = source;
    }
  }
}

bool is_below_exit(const route_node& node, const Table& table) {
  for (const route_node* above = node.parent; above != nullptr; above = above->parent) {
    const Protection* found = above->info != nullptr ? table.find(prefix_of(*above)) : nullptr;
    if (found != nullptr && !found->exits.empty()) {
      return true;
    }
  }
  return false;
}

}  // namespace

Prefix prefix_of(const route_node& node) { return frr::prefix_of(node.p); }

std::optional<wire::IpAddress> gateway_of(const nexthop& hop) {
  return hop.type != NEXTHOP_TYPE_IFINDEX ? std::optional(address_of(hop.gate, is_ipv6(hop)))
                                          : std::nullopt;
}

Resolver find_resolver(route_table& rib, const Table& table, const wire::IpAddress& address) {
  const prefix host = frr::host_prefix(address);
  route_node* node = route_node_match(&rib, &host);
  if (node != nullptr) {
    route_unlock_node(node);
  }
  for (; node != nullptr; node = node->parent) {
    const detour_route route = detour_route_at(node);
    const auto length = static_cast<std::uint8_t>(node->p.prefixlen);
    const Protection* protection = route.is_offered ? table.find(prefix_of(*node)) : nullptr;
    if (protection != nullptr && table.has_failed(prefix_of(*node))) {
      return {Reach::kOnStandby, length, protection};
    }
    if (route.is_selected) {
      return {Reach::kReachable, length, protection, route.protocol};
    }
  }
  return {};
}

std::optional<Protection> read_protection(route_node& node, const detour_route& route,
                                          const Table& table, const IsUp& is_up,
                                          const Resolve& resolve) {
  Protection protection{.below_exit = table.has_exits() && is_below_exit(node, table)};
  if (route.is_the_kernels) {
    return protection;
  }
  for (const nexthop* hop = route.hops; hop != nullptr; hop = hop->next) {
    if (!is_plain(*hop)) {
      return Protection{.below_exit = protection.below_exit};
    }
    read_source(*hop, node.p.family == AF_INET6, protection);
    if (hop->resolved != nullptr) {
      if (!read_recursive(*hop, resolve, protection)) {
        return std::nullopt;
      }
    } else if (counts(*hop, is_up)) {
      protection.primaries.push_back(hop_of(*hop, route.protocol));
    }
  }
  if (protection.resolved_from.empty()) {
    read_backups(route, is_up, protection);
    // An older route is still better than a standby that discards.
    protection.is_refused =
        route.has_failed && std::any_of(protection.backups.begin(), protection.backups.end(),
                                        [](const Hop& hop) { return hop.interface != 0; });
  }
  return protection;
}

}  // namespace detour::standby
