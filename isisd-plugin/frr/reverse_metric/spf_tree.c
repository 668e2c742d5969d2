// SPDX-License-Identifier: GPL-2.0-or-later
// Looks into the trees of isisd's last SPF run, whose header only C can compile.
#include <zebra.h>

#include "frr/reverse_metric/spf_tree.h"

// isisd's headers rely on this order.
#include "lib/srcdest_table.h"
#include "lib/vty.h"

#include "isisd/isisd.h"

#include "isisd/isis_adjacency.h"
#include "isisd/isis_circuit.h"
#include "isisd/isis_mt.h"
#include "isisd/isis_spf.h"
#include "isisd/isis_spf_private.h"
#include "isisd/isis_tlvs.h"

// Null unless isisd keeps the tree up to date.
static struct isis_spftree* live_tree(const struct isis_area* area, int level, int tree) {
  bool live = tree == SPFTREE_IPV4 ? area->ip_circuits > 0 : area->ipv6_circuits > 0;
  if (tree == SPFTREE_DSTSRC) {
    live = live && isis_area_ipv6_dstsrc_enabled((struct isis_area*)area);
  }
  return live ? area->spftree[tree][level - 1] : NULL;
}

static bool is_node(const struct isis_vertex* vertex, const uint8_t* id) {
  return VTYPE_IS(vertex->type) && memcmp(vertex->N.id, id, ISIS_SYS_ID_LEN + 1) == 0;
}

bool detour_spf_hops(const struct isis_area* area, int level, const uint8_t* one,
                     const uint8_t* other, unsigned* hops) {
  struct listnode* node;
  struct isis_vertex* vertex;

  for (int id = 0; id < SPFTREE_COUNT; id++) {
    struct isis_spftree* tree = live_tree(area, level, id);
    if (tree == NULL) {
      continue;
    }
    // The paths are in order of distance.
    for (ALL_QUEUE_ELEMENTS_RO(&tree->paths, node, vertex)) {
      if (is_node(vertex, one) || is_node(vertex, other)) {
        *hops = vertex->depth;
        return true;
      }
    }
  }
  return false;
}
