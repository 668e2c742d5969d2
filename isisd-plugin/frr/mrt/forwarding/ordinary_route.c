// SPDX-License-Identifier: GPL-2.0-or-later
// Searches the routing table of each instance and level.
#include <zebra.h>

#include "frr/mrt/forwarding/ordinary_route.h"

// isisd's headers rely on this order.
#include "lib/srcdest_table.h"
#include "lib/vty.h"

#include "isisd/isisd.h"

#include "isisd/isis_adjacency.h"
#include "isisd/isis_circuit.h"
#include "isisd/isis_spf.h"
#include "isisd/isis_spf_private.h"

bool detour_has_ordinary_route(const struct isis_area* area, const struct prefix* prefix) {
  const int family = prefix->family == AF_INET ? SPFTREE_IPV4 : SPFTREE_IPV6;

  for (int level = 0; level < ISIS_LEVELS; level++) {
    const struct isis_spftree* tree = area->spftree[family][level];
    struct route_node* found = tree != NULL ? route_node_lookup(tree->route_table, prefix) : NULL;
    if (found != NULL) {
      route_unlock_node(found);
      return true;
    }
  }
  return false;
}
