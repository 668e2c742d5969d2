// SPDX-License-Identifier: GPL-2.0-or-later
// Talks to the kernel of one network namespace.
#pragma once

#include "daemon/zebra.hpp"
#include "standby/netlink.hpp"

namespace detour::standby {

// zebra does not hear of these, however many they are.
Refusals send_route_requests(ns_id_t namespace_id, const Batch& batch,
                             const OnMessage& on_answer = {}, const OnMessage& on_refusal = {});
// It hears of these as of anyone's.
Refusals send_device_requests(ns_id_t namespace_id, const Batch& batch,
                              const OnMessage& on_answer = {});

// For requests that change nothing.
void ask_kernel(ns_id_t namespace_id, const Batch& batch, const OnMessage& on_answer);
// Negative if it fails.
int open_netlink_socket(ns_id_t namespace_id);

// False if it is still there.
bool delete_next_hop_object(ns_id_t namespace_id, std::uint32_t id, bool ipv6);

// Every route, rule and device of the module's, whichever process made it.
void remove_all_ours(ns_id_t namespace_id);

}  // namespace detour::standby
