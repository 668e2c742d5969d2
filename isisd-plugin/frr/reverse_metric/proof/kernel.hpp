// SPDX-License-Identifier: GPL-2.0-or-later
// Asks the kernel, since zebra may be seconds behind isisd, or have failed to install a route.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

struct interface;

namespace detour::frr::reverse_metric {

enum class RouteKind : std::uint8_t {
  kIsis,      // Colour routes too.
  kOverride,  // The zebra module's, while it carries another route's packets.
  kStandby,   // Any of the zebra module's.
};

// The prefix of such a route over the interface, in any table. Throws std::system_error.
std::optional<std::string> find_kernel_route(const interface& link, RouteKind kind);

}  // namespace detour::frr::reverse_metric
