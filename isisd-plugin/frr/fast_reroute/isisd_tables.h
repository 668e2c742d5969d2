// SPDX-License-Identifier: GPL-2.0-or-later
// Reaches into isisd's SPF trees and routing tables, whose header only C can compile.
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct isis_area;
struct isis_spftree;
struct isis_vertex;
struct list;
struct prefix;

struct detour_vertex {
  const uint8_t* node;  // Seven octets. Either this or the prefix is null.
  const struct prefix* prefix;
  const struct list* parents;
};

// That of isisd's last SPF run. Null unless the instance routes that family at that level.
struct isis_spftree* detour_own_tree(const struct isis_area* area, int level, int family);
// Runs SPF as another router would. The caller frees the tree with isis_spftree_del().
struct isis_spftree* detour_tree_from(struct isis_spftree* own, const uint8_t* system_id);
// Each comes after its parents.
const struct list* detour_vertices(const struct isis_spftree* tree);
struct detour_vertex detour_read_vertex(const struct isis_vertex* vertex);

// Has isisd send every route again.
void detour_resend_routes(struct isis_area* area);

#ifdef __cplusplus
}
#endif
