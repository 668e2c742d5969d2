// SPDX-License-Identifier: GPL-2.0-or-later
// Passes a command's changes to FRR's northbound.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frr/frr.hpp"

namespace detour::frr {

struct Edit {
  std::string path;  // Starts with "./", for the interface or instance being configured.
  nb_operation operation;
  std::optional<std::string> value;
};

// Null if the configuration being edited has no such node.
const lyd_node* candidate_node(const vty& out, const std::string& path);

// Gives the command's status.
int apply_edits(vty& out, const std::vector<Edit>& edits);

void start_edits();

}  // namespace detour::frr
