// SPDX-License-Identifier: GPL-2.0-or-later
// Reaches into isisd's SPF trees and routing tables.
#include <zebra.h>

#include <stdbool.h>  // FRR 10.3 uses it without including it.

#include "frr/fast_reroute/isisd_tables.h"

// isisd's headers rely on this order.
#include "lib/srcdest_table.h"
#include "lib/vty.h"

#include "isisd/isisd.h"

#include "isisd/isis_adjacency.h"
#include "isisd/isis_circuit.h"
#include "isisd/isis_route.h"
#include "isisd/isis_spf.h"
#include "isisd/isis_spf_private.h"

#include "frr/release.h"

struct isis_spftree* detour_own_tree(const struct isis_area* area, int level, int family) {
  const int circuits = family == AF_INET ? area->ip_circuits : area->ipv6_circuits;
  if (circuits == 0 || (area->is_type & level) == 0) {
    return NULL;
  }
  return area->spftree[family == AF_INET ? SPFTREE_IPV4 : SPFTREE_IPV6][level - 1];
}

struct isis_spftree* detour_tree_from(struct isis_spftree* own, const uint8_t* system_id) {
  struct isis_spftree* tree =
      DETOUR_SPFTREE_NEW(own->area, own->lspdb, system_id, own->level, own->tree_id,
                         SPF_TYPE_FORWARD, F_SPFTREE_NO_ADJACENCIES | F_SPFTREE_NO_ROUTES);
  isis_run_spf(tree);
  return tree;
}

const struct list* detour_vertices(const struct isis_spftree* tree) { return tree->paths.l.list; }

struct detour_vertex detour_read_vertex(const struct isis_vertex* vertex) {
  if (VTYPE_IP(vertex->type)) {
    return (struct detour_vertex){.prefix = &vertex->N.ip.p.dest, .parents = vertex->parents};
  }
  return (struct detour_vertex){.node = vertex->N.id, .parents = vertex->parents};
}

static void mark_unsent(const struct isis_spftree* tree) {
  for (struct route_node* node = tree != NULL ? route_top(tree->route_table) : NULL; node != NULL;
       node = route_next(node)) {
    struct isis_route_info* route = node->info;
    if (route != NULL && CHECK_FLAG(route->flag, ISIS_ROUTE_FLAG_ACTIVE)) {
      UNSET_FLAG(route->flag, ISIS_ROUTE_FLAG_ZEBRA_SYNCED);
    }
  }
}

void detour_resend_routes(struct isis_area* area) {
  for (int level = ISIS_LEVEL1; level <= ISIS_LEVEL2; level++) {
    mark_unsent(detour_own_tree(area, level, AF_INET));
    mark_unsent(detour_own_tree(area, level, AF_INET6));
  }
  isis_area_verify_routes(area);
}
