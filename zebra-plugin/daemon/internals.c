// SPDX-License-Identifier: GPL-2.0-or-later
// Each function reads a field or two.
#include <zebra.h>

// FRR 10.3 uses these without including them.
#include <stdbool.h>
#include <string.h>

#include "lib/ns.h"

#include "daemon/internals.h"
#include "frr/release.h"
#include "zebra/interface.h"
#include "zebra/rib.h"
#include "zebra/rt.h"
#include "zebra/zebra_nhg.h"
#include "zebra/zebra_ns.h"
#include "zebra/zebra_router.h"
#include "zebra/zebra_vrf.h"
#include "zebra/zserv.h"

void detour_register_hooks(const struct detour_hooks* hooks) {
  hook_register(rib_ignore_kernel_protocol, hooks->ignore_kernel_protocol);
  hook_register(rib_processed, hooks->prefix_processed);
  hook_register(rib_shutdown, hooks->prefix_freed);
  hook_register(zebra_if_oper_state, hooks->interface_changed);
  hook_register(zserv_opaque_message, hooks->message_received);
  hook_register(zserv_client_close, hooks->client_closed);
}

detour_event_loop* detour_zebra_loop(void) { return zrouter.master; }

bool detour_place_of(struct route_table* table, struct detour_place* place) {
  const struct rib_table_info* info = rib_table_info(table);
  if (info == NULL || info->safi != SAFI_UNICAST || info->zvrf->zns == NULL) {
    return false;
  }
  *place = (struct detour_place){info->zvrf->zns->ns_id, zvrf_id(info->zvrf), info->table_id,
                                 info->afi == AFI_IP6};
  return true;
}

struct route_table* detour_table_at(const struct detour_place* place) {
  return zebra_vrf_lookup_table_with_table_id(place->ipv6 ? AFI_IP6 : AFI_IP, SAFI_UNICAST,
                                              place->vrf_id, place->table_id);
}

struct route_table* detour_table_of_vrf(uint32_t vrf_id, bool ipv6) {
  return zebra_vrf_table(ipv6 ? AFI_IP6 : AFI_IP, SAFI_UNICAST, vrf_id);
}

struct detour_route detour_route_at(struct route_node* node) {
  rib_dest_t* destination = rib_dest_from_rnode(node);
  const struct route_entry* route = destination != NULL ? destination->selected_fib : NULL;
  if (route == NULL) {
    return (struct detour_route){.is_offered = destination != NULL &&
                                               re_list_first(&destination->routes) != NULL};
  }
  const struct nexthop_group* backups = zebra_nhg_get_backup_nhg(route->nhe);
  return (struct detour_route){.is_offered = true,
                               .is_selected = true,
                               .is_queued = CHECK_FLAG(route->status, ROUTE_ENTRY_QUEUED),
                               .has_failed = CHECK_FLAG(route->status, ROUTE_ENTRY_FAILED),
                               .is_the_kernels = RIB_SYSTEM_ROUTE(route),
                               .protocol = route->type,
                               .instance = route->instance,
                               .hops = route->nhe->nhg.nexthop,
                               .backups = backups != NULL ? backups->nexthop : NULL};
}

int detour_offered_interface(struct route_node* node, int protocol) {
  struct route_entry* route = NULL;
  RNODE_FOREACH_RE(node, route) {
    if (route->type == protocol && route->instance == 0 &&
        !CHECK_FLAG(route->status, ROUTE_ENTRY_REMOVED)) {
      return route->nhe->nhg.nexthop != NULL ? route->nhe->nhg.nexthop->ifindex : 0;
    }
  }
  return -1;
}

bool detour_is_operative(uint32_t namespace_id, int interface) {
  struct zebra_ns* space = ns_info_lookup(namespace_id);
  const struct interface* found =
      space != NULL ? if_lookup_by_index_per_ns(space, interface) : NULL;
  return found != NULL && if_is_operative(found);
}

bool detour_uses_next_hop_objects(void) {
#if DETOUR_FRR_RELEASE >= 1007
  const bool kernel_has_them = zrouter.zav.supports_nhgs;
#else
  const bool kernel_has_them = zrouter.supports_nhgs;
#endif
  return kernel_has_them && zebra_nhg_kernel_nexthops_enabled() && !zebra_nhg_proto_nexthops_only();
}

int detour_command_socket(uint32_t namespace_id) {
  const struct zebra_ns* space = ns_info_lookup(namespace_id);
  return space != NULL ? space->netlink_cmd.sock : -1;
}

struct detour_own_ports detour_ports_in(uint32_t namespace_id) {
  const struct zebra_ns* space = ns_info_lookup(namespace_id);
  return (struct detour_own_ports){space->netlink_cmd.snl.nl_pid,
                                   space->netlink_dplane_out.snl.nl_pid};
}

bool detour_namespace_of(uint32_t vrf_id, uint32_t* namespace_id) {
  const struct zebra_vrf* vrf = zebra_vrf_lookup_by_id(vrf_id);
  if (vrf == NULL || vrf->zns == NULL) {
    return false;
  }
  *namespace_id = vrf->zns->ns_id;
  return true;
}

uint8_t detour_protocol_of(const struct zserv* client) { return client->proto; }

void detour_send_to(struct zserv* client, struct stream* packet) {
  zserv_send_message(client, packet);
}
