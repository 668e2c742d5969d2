// SPDX-License-Identifier: GPL-2.0-or-later
// zebra's next-hop objects, and the routes that the kernel drops with them.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct nexthop;
struct route_node;

struct detour_next_hop_object {
  uint32_t id;
  uint32_t routes;  // Those that use it through a group or a gateway too.
  bool is_in_group;
  const struct nexthop* hop;
};

// Those on the interface that are in the kernel. Returns how many it has written.
size_t detour_next_hop_objects(uint32_t namespace_id, int interface,
                               struct detour_next_hop_object* objects, size_t room);
// zebra then makes it again for the next route that needs it.
void detour_note_object_gone(uint32_t id);
// For an interface that is up. Returns whether any route may use it.
bool detour_revive_objects(uint32_t namespace_id, int interface);

// It grows with each route that zebra gives the kernel.
uint32_t detour_dataplane_sequence(void);
bool detour_is_dataplane_busy(void);
// Whether the prefix's route uses the interface, and has not been installed since that moment.
bool detour_may_be_dropped(struct route_node* node, int interface, uint32_t sequence);
void detour_install_again(struct route_node* node);

// Whether zebra has failed to resolve one of the prefix's routes, with its gateway's on the way to
// the kernel. FRR 8.4.4 does so whenever the two coincide, and does not try again.
bool detour_came_too_early(struct route_node* node);
void detour_resolve_again(struct route_node* node);
