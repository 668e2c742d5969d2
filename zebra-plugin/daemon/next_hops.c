// SPDX-License-Identifier: GPL-2.0-or-later
// zebra knows that an object goes with its link's carrier, but not that the routes go too.
#include <zebra.h>

// FRR 10.3 uses these without including them.
#include <stdbool.h>
#include <string.h>

#include "lib/ns.h"

#include "daemon/internals.h"
#include "daemon/next_hops.h"
#include "frr/release.h"
#include "zebra/interface.h"
#include "zebra/rib.h"
#include "zebra/rt.h"
#include "zebra/zebra_dplane.h"
#include "zebra/zebra_nhg.h"
#include "zebra/zebra_nhg_private.h"
#include "zebra/zebra_ns.h"
#include "zebra/zebra_router.h"

// Null if there is no such interface.
static struct nhg_connected_tree_head* objects_on(uint32_t namespace_id, int interface) {
  struct zebra_ns* space = ns_info_lookup(namespace_id);
  const struct interface* found =
      space != NULL ? if_lookup_by_index_per_ns(space, interface) : NULL;
  return found != NULL ? &((struct zebra_if*)found->info)->nhg_dependents : NULL;
}

static bool is_in_group(struct nhg_hash_entry* object) {
  struct nhg_connected* user = NULL;
  frr_each(nhg_connected_tree, &object->nhg_dependents, user) {
    if (nhg_connected_tree_count(&user->nhe->nhg_depends) > 1 ||
        nhg_connected_tree_count(&user->nhe->nhg_dependents) > 0) {
      return true;
    }
  }
  return false;
}

size_t detour_next_hop_objects(uint32_t namespace_id, int interface,
                               struct detour_next_hop_object* objects, size_t room) {
  struct nhg_connected_tree_head* all = objects_on(namespace_id, interface);
  size_t count = 0;
  for (struct nhg_connected* one = all != NULL ? nhg_connected_tree_first(all) : NULL;
       one != NULL && count < room; one = nhg_connected_tree_next(all, one)) {
    if (CHECK_FLAG(one->nhe->flags, NEXTHOP_GROUP_INSTALLED)) {
      objects[count++] = (struct detour_next_hop_object){
          one->nhe->id, one->nhe->refcnt, is_in_group(one->nhe), one->nhe->nhg.nexthop};
    }
  }
  return count;
}

// On FRR 8.4.4, patch 0107 puts it back into its groups.
void detour_note_object_gone(uint32_t id) {
  struct nhg_hash_entry* object = zebra_nhg_lookup_id(id);
  UNSET_FLAG(object->flags, NEXTHOP_GROUP_INSTALLED);
#if DETOUR_FRR_RELEASE >= 1003
  struct nhg_connected* user = NULL;
  frr_each(nhg_connected_tree, &object->nhg_dependents, user) {
    SET_FLAG(user->nhe->flags, NEXTHOP_GROUP_REINSTALL);
  }
#endif
}

// Its users are groups and gateways, so this goes only a few deep.
static void mark_valid(struct nhg_hash_entry* object) {  // NOLINT(misc-no-recursion)
  SET_FLAG(object->flags, NEXTHOP_GROUP_VALID);
  struct nhg_connected* user = NULL;
  frr_each(nhg_connected_tree, &object->nhg_dependents, user) { mark_valid(user->nhe); }
}

bool detour_revive_objects(uint32_t namespace_id, int interface) {
  struct nhg_connected_tree_head* all = objects_on(namespace_id, interface);
  bool is_used = false;
  for (struct nhg_connected* one = all != NULL ? nhg_connected_tree_first(all) : NULL; one != NULL;
       one = nhg_connected_tree_next(all, one)) {
    if (CHECK_FLAG(one->nhe->nhg.nexthop->flags, NEXTHOP_FLAG_ACTIVE)) {
      mark_valid(one->nhe);
      is_used = is_used || one->nhe->nhg.nexthop->type != NEXTHOP_TYPE_IFINDEX;
    }
  }
  return is_used;
}

uint32_t detour_dataplane_sequence(void) { return zebra_router_get_next_sequence(); }

bool detour_is_dataplane_busy(void) {
  return dplane_get_in_queue_len() >= dplane_get_in_queue_limit();
}

bool detour_may_be_dropped(struct route_node* node, int interface, uint32_t sequence) {
  const rib_dest_t* destination = rib_dest_from_rnode(node);
  const struct route_entry* route = destination != NULL ? destination->selected_fib : NULL;
  if (route == NULL || RIB_SYSTEM_ROUTE(route) || CHECK_FLAG(route->status, ROUTE_ENTRY_REMOVED) ||
      ((int32_t)(route->dplane_sequence - sequence) > 0 &&
       !CHECK_FLAG(route->status, ROUTE_ENTRY_FAILED))) {
    return false;
  }
  for (const struct nexthop* hop = route->nhe->nhg.nexthop; hop != NULL; hop = nexthop_next(hop)) {
    if (hop->ifindex == interface && CHECK_FLAG(hop->flags, NEXTHOP_FLAG_ACTIVE)) {
      return true;
    }
  }
  return false;
}

// Not as an update, which FRR 10.7 would take for a repeat, and skip.
void detour_install_again(struct route_node* node) {
  rib_install_kernel(node, rib_dest_from_rnode(node)->selected_fib, NULL);
}

static bool is_being_installed(const struct nexthop* hop) {
  const bool ipv6 = hop->type == NEXTHOP_TYPE_IPV6;
  struct prefix gateway = {.family = ipv6 ? AF_INET6 : AF_INET,
                           .prefixlen = ipv6 ? IPV6_MAX_BITLEN : IPV4_MAX_BITLEN};
  gateway.u.prefix6 = hop->gate.ipv6;
  struct route_table* table = detour_table_of_vrf(hop->vrf_id, ipv6);
  struct route_node* node = table != NULL ? route_node_match(table, &gateway) : NULL;
  if (node == NULL) {
    return false;
  }
  route_unlock_node(node);
  const struct route_entry* route = rib_dest_from_rnode(node)->selected_fib;
  return route != NULL && CHECK_FLAG(route->status, ROUTE_ENTRY_QUEUED) &&
         !CHECK_FLAG(route->status, ROUTE_ENTRY_INSTALLED);
}

bool detour_came_too_early(struct route_node* node) {
  struct route_entry* route = NULL;
  RNODE_FOREACH_RE(node, route) {
    for (const struct nexthop* hop = route->nhe->nhg.nexthop; hop != NULL; hop = hop->next) {
      if (CHECK_FLAG(route->flags, ZEBRA_FLAG_ALLOW_RECURSION) &&
          (hop->type == NEXTHOP_TYPE_IPV4 || hop->type == NEXTHOP_TYPE_IPV6) &&
          !CHECK_FLAG(hop->flags, NEXTHOP_FLAG_ACTIVE) && is_being_installed(hop)) {
        return true;
      }
    }
  }
  return false;
}

void detour_resolve_again(struct route_node* node) {
  struct route_entry* route = NULL;
  bool has_any = false;
  RNODE_FOREACH_RE(node, route) {
    SET_FLAG(route->status, ROUTE_ENTRY_CHANGED);
    has_any = true;
  }
  if (has_any) {
    rib_queue_add(node);
  }
}
