// SPDX-License-Identifier: GPL-2.0-or-later
// The interfaces and instances that a drain command names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frr/support/command.hpp"

namespace detour::frr::reverse_metric {

// All IS-IS interfaces, or those of the command's name and VRF.
std::vector<isis_circuit*> named_circuits(const Command& command);
// Why the command's name, if it has one, does not pick one interface.
std::optional<std::string> objection_to_name(const Command& command, std::size_t matches);

// The instances of every VRF, or of the command's.
std::vector<isis_area*> named_areas(const Command& command);

}  // namespace detour::frr::reverse_metric
