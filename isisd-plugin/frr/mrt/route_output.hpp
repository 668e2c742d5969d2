// SPDX-License-Identifier: GPL-2.0-or-later
// The colour routes as text, JSON and YANG state.
#pragma once

#include <functional>
#include <string>

#include "mrt/colour_routes.hpp"

namespace detour::frr {

class YangModel;

// Why the route is not installed; empty if it is, or if the address is our own.
std::string explain_route(const mrt::ColourRoute& route,
                          const std::function<std::string(topology::NodeId)>& name_of);

void add_colour_route_nodes(YangModel& model);

}  // namespace detour::frr
