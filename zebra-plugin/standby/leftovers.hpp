// SPDX-License-Identifier: GPL-2.0-or-later
// Finds what the module has left in the kernel, whichever process made it.
#pragma once

#include "standby/netlink.hpp"

namespace detour::standby {

Batch dump_routes(bool ipv6);
Batch dump_rules(bool ipv6);
Batch dump_devices();
// If an answer to one of those is the module's own, adds the request that removes it.
void add_removal_if_ours(Batch& batch, const nlmsghdr& answer);

}  // namespace detour::standby
