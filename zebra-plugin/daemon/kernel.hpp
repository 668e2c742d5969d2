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

// Removing what has gone already is not counted as refused.
Refusals send_requests(ns_id_t namespace_id, const Batch& batch,
                       const std::function<void(const nlmsghdr&)>& on_answer = {});

// Every route, rule and device of the module's, whichever process made it.
void remove_all_ours(ns_id_t namespace_id);

// Null if zebra knows no such interface there.
interface* find_interface(ns_id_t namespace_id, int index);

}  // namespace detour::standby
