// SPDX-License-Identifier: GPL-2.0-or-later
// The routes share isisd's session with zebra, and a second one stands for their instance.
#include "frr/mrt/forwarding/zebra.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <vector>

#include "frr/mrt/forwarding/ordinary_route.h"
#include "frr/support/guard.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::mrt {
namespace {

constexpr unsigned short kInstance = kIpForwardingProfile;

// Should both be there for a moment, the ordinary route wins.
constexpr std::uint8_t kDistance = 116;

// zebra removes an instance's routes when a session that named the instance ends. This one stays
// open until the process is gone, so that even a killed isisd leaves no colour route behind.
// It is also where zebra reports on the routes.
struct Session {
  int socket = -1;
  bool ready = false;  // zebra has answered the hello, so no report can go astray.
  wire::Bytes input;
};

Session& session() {
  static Session one;
  return one;
}

void hear_report(vrf_id_t vrf_id, wire::ByteView body) {
  const std::unique_ptr<stream, void (*)(stream*)> message(stream_new(body.size() + 1),
                                                           stream_free);
  stream_put(message.get(), body.data(), body.size());
  prefix host{};
  std::uint32_t table = 0;
  zapi_route_notify_owner note{};
  if (zapi_route_notify_decode(message.get(), &host, &table, &note, nullptr, nullptr)) {
    const wire::ByteView address(&host.u.prefix,
                                 host.family == AF_INET6 ? IPV6_MAX_BYTELEN : IPV4_MAX_BYTELEN);
    zebra_listener().reported(vrf_id, wire::IpAddress::from(address), note == ZAPI_ROUTE_INSTALLED);
  }
}

// zebra also tells every session about interfaces, which isisd already hears on its own.
void hear_messages(const std::uint8_t* received, std::size_t size) {
  wire::Bytes& input = session().input;
  input.insert(input.end(), received, received + size);
  wire::ByteView rest = input;
  while (rest.size() >= ZEBRA_HEADER_SIZE) {
    const auto field = [&](std::size_t offset, std::size_t length) {
      return wire::read_big_endian(rest.subspan(offset, length));
    };
    const std::size_t length =
        std::max<std::size_t>(field(offsetof(zmsghdr, length), 2), ZEBRA_HEADER_SIZE);
    if (length > rest.size()) {
      break;
    }
    const std::uint64_t command = field(offsetof(zmsghdr, command), 2);
    if (command == ZEBRA_ROUTE_NOTIFY_OWNER) {
      hear_report(static_cast<vrf_id_t>(field(offsetof(zmsghdr, vrf_id), 4)),
                  rest.first(length).subspan(ZEBRA_HEADER_SIZE));
    } else if (command == ZEBRA_CAPABILITIES && !std::exchange(session().ready, true)) {
      zebra_listener().ready();
    }
    rest = rest.subspan(length);
  }
  input.erase(input.begin(), input.end() - static_cast<std::ptrdiff_t>(rest.size()));
}

void close_session() {
  close(session().socket);
  session() = {};
  zebra_listener().gone();
}

void read_session(detour_event* /*event*/) noexcept {
  std::array<std::uint8_t, ZEBRA_MAX_PACKET_SIZ> block;
  const ssize_t size = recv(session().socket, block.data(), block.size(), MSG_DONTWAIT);
  if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
    guarded<close_session>();
    return;
  }
  event_add_read(master, read_session, nullptr, session().socket, nullptr);
  guarded<hear_messages>(block.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
}

// Not a synchronous session, though that would hear nothing: FRR 10.3 removes no routes for one.
void open_session() {
  struct zclient* client = zclient_new(master, &zclient_options_default, nullptr, 0);
  client->sock = -1;
  client->redist_default = ZEBRA_ROUTE_ISIS;
  client->instance = kInstance;
  client->privs = isis_zclient->privs;
  const bool greeted =
      zclient_socket_connect(client) >= 0 &&
      zebra_route_notify_send(ZEBRA_ROUTE_NOTIFY_REQUEST, client, true) == ZCLIENT_SEND_SUCCESS &&
      zclient_send_hello(client) == ZCLIENT_SEND_SUCCESS;
  session().socket = greeted ? fcntl(client->sock, F_DUPFD_CLOEXEC, 0) : -1;
  zclient_stop(client);
  zclient_free(client);
  if (session().socket >= 0) {
    event_add_read(master, read_session, nullptr, session().socket, nullptr);
  }
}

bool has_ordinary_route(const isis& vrf, const prefix& destination) {
  for (const isis_area& area : elements<isis_area>(vrf.area_list)) {
    if (detour_has_ordinary_route(&area, &destination)) {
      return true;
    }
  }
  return false;
}

// A restarted zebra takes the colour routes that it finds in the kernel for isisd's own, and
// prefers them to the new ones for as long as its graceful restart lasts.
void delete_left_over(vrf_id_t vrf_id, zapi_route& route) {
  const isis* vrf = isis_lookup_by_vrfid(vrf_id);
  if (vrf != nullptr && !has_ordinary_route(*vrf, route.prefix)) {
    route.instance = 0;
    route.message = 0;
    route.nexthop_num = 0;
    zclient_route_send(ZEBRA_ROUTE_DELETE, isis_zclient, &route);
  }
}

}  // namespace

ZebraListener& zebra_listener() {
  static ZebraListener listener;
  return listener;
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

void protect_with_backups(zapi_nexthop& hop, std::size_t count) {
  hop.flags |= count > 0 ? ZAPI_NEXTHOP_FLAG_HAS_BACKUP : 0;
  hop.backup_num = count;
  std::iota(hop.backup_idx, hop.backup_idx + count, 0);
}

bool zebra_is_connected() { return isis_zclient != nullptr && isis_zclient->sock >= 0; }

void send_to_zebra(vrf_id_t vrf_id, std::span<const RouteChange> changes) {
  if (changes.empty() || vrf_id == VRF_UNKNOWN || !zebra_is_connected()) {
    return;
  }
  if (session().socket < 0) {
    open_session();
  }
  if (!session().ready) {
    return;
  }
  const auto route = std::make_unique<zapi_route>();
  route->vrf_id = vrf_id;
  route->type = ZEBRA_ROUTE_ISIS;
  route->safi = SAFI_UNICAST;
  route->distance = kDistance;
  zapi_nexthop& nowhere = route->backup_nexthops[0];
  nowhere.vrf_id = vrf_id;
  nowhere.type = NEXTHOP_TYPE_BLACKHOLE;
  nowhere.bh_type = BLACKHOLE_NULL;
  for (const auto& [address, gateways, is_new, guarded] : changes) {
    route->instance = kInstance;
    route->prefix = host_prefix(address);
    route->backup_nexthop_num = guarded ? 1 : 0;
    route->nexthop_num = std::min(gateways.size(), std::size(route->nexthops));
    for (std::size_t index = 0; index < route->nexthop_num; ++index) {
      route->nexthops[index] = next_hop_of(gateways[index], vrf_id);
      protect_with_backups(route->nexthops[index], route->backup_nexthop_num);
    }
    if (guarded && gateways.empty()) {
      // With the backup, zebra's module discards in a way that rp_filter does not mind.
      protect_with_backups(route->nexthops[route->nexthop_num++] = nowhere, 1);
    }
    const bool adds = route->nexthop_num > 0;
    route->message = (adds ? ZAPI_MESSAGE_NEXTHOP | ZAPI_MESSAGE_DISTANCE : 0) |
                     (route->backup_nexthop_num > 0 ? ZAPI_MESSAGE_BACKUP_NEXTHOPS : 0);
    zclient_route_send(adds ? ZEBRA_ROUTE_ADD : ZEBRA_ROUTE_DELETE, isis_zclient, route.get());
    if (is_new) {
      delete_left_over(vrf_id, *route);
    }
  }
}

}  // namespace detour::frr::mrt
