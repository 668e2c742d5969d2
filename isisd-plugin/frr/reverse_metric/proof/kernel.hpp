// SPDX-License-Identifier: GPL-2.0-or-later
// Asks the kernel, since zebra may be seconds behind isisd, or have failed to install a route.
#pragma once

#include <optional>
#include <string>

struct interface;

namespace detour::frr::reverse_metric {

// The prefix of a route of IS-IS or of this module over the interface, in any table. Throws
// std::system_error.
std::optional<std::string> find_kernel_route(const interface& link);

}  // namespace detour::frr::reverse_metric
