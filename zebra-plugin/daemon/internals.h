// SPDX-License-Identifier: GPL-2.0-or-later
// All that the module sees of zebra's own structures, whose headers only C can compile.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "frr/release.h"

struct interface;
struct nexthop;
struct route_node;
struct route_table;
struct stream;
struct zebra_privs_t;
struct zserv;

extern struct zebra_privs_t zserv_privs;

struct detour_hooks {
  int (*ignore_kernel_protocol)(uint8_t protocol);
  int (*prefix_processed)(struct route_node* node);
  int (*prefix_freed)(struct route_node* node);
  int (*interface_changed)(struct interface* changed);
  int (*message_received)(struct zserv* client, struct stream* packet);
  int (*client_closed)(struct zserv* client);
};

void detour_register_hooks(const struct detour_hooks* hooks);
detour_event_loop* detour_zebra_loop(void);

// Tables come and go with their VRFs, so none is kept by its address.
struct detour_place {
  uint32_t namespace_id;
  uint32_t vrf_id;
  uint32_t table_id;
  bool ipv6;
};

// False unless it is a table of unicast routes.
bool detour_place_of(struct route_table* table, struct detour_place* place);
// These may give null.
struct route_table* detour_table_at(const struct detour_place* place);
struct route_table* detour_table_of_vrf(uint32_t vrf_id, bool ipv6);

// What zebra has for a prefix.
struct detour_route {
  bool is_offered;  // By any protocol. The rest is of the route that is selected for the kernel.
  bool is_selected;
  bool is_queued;
  bool has_failed;
  bool is_the_kernels;
  int protocol;
  int instance;
  const struct nexthop* hops;
  const struct nexthop* backups;
};

struct detour_route detour_route_at(struct route_node* node);
// The first of that protocol's route for the prefix, selected or not. Negative if it has none.
int detour_offered_interface(struct route_node* node, int protocol);

bool detour_is_operative(uint32_t namespace_id, int interface);
// The kernel drops next-hop objects with the carrier, but plain routes only if a sysctl says so.
bool detour_uses_next_hop_objects(void);
// Negative once the namespace has gone.
int detour_command_socket(uint32_t namespace_id);
// The netlink addresses that zebra changes routes from. The namespace must exist.
struct detour_own_ports {
  uint32_t command;
  uint32_t dataplane;
};
struct detour_own_ports detour_ports_in(uint32_t namespace_id);
// False if there is no such VRF.
bool detour_namespace_of(uint32_t vrf_id, uint32_t* namespace_id);

uint8_t detour_protocol_of(const struct zserv* client);
// Takes over the packet.
void detour_send_to(struct zserv* client, struct stream* packet);
