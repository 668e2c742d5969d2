// SPDX-License-Identifier: GPL-2.0-or-later
// The routes share isisd's session with zebra, and a second, idle one stands for their instance.
#include "frr/mrt/forwarding/zebra.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <memory>

namespace detour::frr::mrt {
namespace {

constexpr unsigned short kInstance = kIpForwardingProfile;

// Should both be there for a moment, the ordinary route wins.
constexpr std::uint8_t kDistance = 116;

// zebra removes an instance's routes when a session that named the instance ends. This one stays
// open until the process is gone, so that even a killed isisd leaves no colour route behind.
int instance_session = -1;

// zebra tells every such session about interfaces, which isisd already hears on its own.
void discard_input(detour_event* /*event*/) noexcept {
  std::array<char, ZEBRA_MAX_PACKET_SIZ> unwanted;
  const ssize_t size = recv(instance_session, unwanted.data(), unwanted.size(), MSG_DONTWAIT);
  if (size > 0 || (size < 0 && (errno == EAGAIN || errno == EINTR))) {
    event_add_read(master, discard_input, nullptr, instance_session, nullptr);
  } else {
    close(instance_session);
    instance_session = -1;
  }
}

// Not a synchronous session, though that would hear nothing: FRR 10.3 removes no routes for one.
void open_instance_session() {
  struct zclient* client = zclient_new(master, &zclient_options_default, nullptr, 0);
  client->sock = -1;
  client->redist_default = ZEBRA_ROUTE_ISIS;
  client->instance = kInstance;
  client->privs = zclient->privs;
  const bool greeted =
      zclient_socket_connect(client) >= 0 && zclient_send_hello(client) == ZCLIENT_SEND_SUCCESS;
  instance_session = greeted ? fcntl(client->sock, F_DUPFD_CLOEXEC, 0) : -1;
  zclient_stop(client);
  zclient_free(client);
  if (instance_session >= 0) {
    event_add_read(master, discard_input, nullptr, instance_session, nullptr);
  }
}

zapi_nexthop next_hop_of(const Gateway& gateway, vrf_id_t vrf_id) {
  zapi_nexthop hop{};
  hop.vrf_id = vrf_id;
  hop.ifindex = gateway.link.interface;
  hop.type = gateway.address.ipv6 ? NEXTHOP_TYPE_IPV6_IFINDEX : NEXTHOP_TYPE_IPV4_IFINDEX;
  std::memcpy(&hop.gate, gateway.address.octets.data(), gateway.address.view().size());
  // The adjacency proves that the neighbour is on the link, even on one with no subnet.
  if (!gateway.address.ipv6) {
    hop.flags = ZAPI_NEXTHOP_FLAG_ONLINK;
  }
  return hop;
}

}  // namespace

prefix host_prefix(const wire::IpAddress& address) {
  prefix host{};
  host.family = address.ipv6 ? AF_INET6 : AF_INET;
  host.prefixlen = address.ipv6 ? IPV6_MAX_BITLEN : IPV4_MAX_BITLEN;
  std::memcpy(&host.u, address.octets.data(), address.view().size());
  return host;
}

bool zebra_is_connected() { return zclient != nullptr && zclient->sock >= 0; }

void send_to_zebra(vrf_id_t vrf_id, std::span<const RouteChange> changes) {
  if (changes.empty() || vrf_id == VRF_UNKNOWN || !zebra_is_connected()) {
    return;
  }
  if (instance_session < 0) {
    open_instance_session();
  }
  const auto route = std::make_unique<zapi_route>();
  route->vrf_id = vrf_id;
  route->type = ZEBRA_ROUTE_ISIS;
  route->instance = kInstance;
  route->safi = SAFI_UNICAST;
  route->distance = kDistance;
  for (const auto& [address, gateways] : changes) {
    route->prefix = host_prefix(address);
    route->message = gateways.empty() ? 0 : ZAPI_MESSAGE_NEXTHOP | ZAPI_MESSAGE_DISTANCE;
    route->nexthop_num = std::min(gateways.size(), std::size(route->nexthops));
    for (std::size_t index = 0; index < route->nexthop_num; ++index) {
      route->nexthops[index] = next_hop_of(gateways[index], vrf_id);
    }
    zclient_route_send(gateways.empty() ? ZEBRA_ROUTE_DELETE : ZEBRA_ROUTE_ADD, zclient,
                       route.get());
  }
}

}  // namespace detour::frr::mrt
