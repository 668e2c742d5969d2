// SPDX-License-Identifier: GPL-2.0-or-later
// Talks to the kernel of one network namespace.
#pragma once

#include <functional>

#include "daemon/zebra.hpp"
#include "standby/requests.hpp"

namespace detour::standby {

struct Refusals {
  int first = 0;  // An errno value.
  std::size_t count = 0;
};

using OnAnswer = std::function<void(const nlmsghdr&)>;

// zebra does not hear of these, however many they are. Removing what has gone is no refusal.
Refusals send_route_requests(ns_id_t namespace_id, const Batch& batch,
                             const OnAnswer& on_answer = {});
// It hears of these as of anyone's.
Refusals send_device_requests(ns_id_t namespace_id, const Batch& batch,
                              const OnAnswer& on_answer = {});

// Every route, rule and device of the module's, whichever process made it.
void remove_all_ours(ns_id_t namespace_id);

// Null if zebra knows no such interface there.
interface* find_interface(ns_id_t namespace_id, int index);

}  // namespace detour::standby
