// SPDX-License-Identifier: GPL-2.0-or-later
// The interfaces and instances that a drain command names.
#include "frr/reverse_metric/selection.hpp"

#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {

std::vector<isis_circuit*> named_circuits(const Command& command) {
  const auto name = command.text("ifname");
  const auto vrf_name = command.text("vrf");
  std::vector<isis_circuit*> circuits;
  vrf* one_vrf = nullptr;
  interface* link = nullptr;
  RB_FOREACH(one_vrf, vrf_name_head, &vrfs_by_name) {
    FOR_ALL_INTERFACES(one_vrf, link) {
      if (link->info != nullptr && (!name || *name == link->name) &&
          (!vrf_name || *vrf_name == one_vrf->name)) {
        circuits.push_back(static_cast<isis_circuit*>(link->info));
      }
    }
  }
  return circuits;
}

std::optional<std::string> objection_to_name(const Command& command, std::size_t matches) {
  const auto name = command.text("ifname");
  if (!name || matches == 1) {
    return std::nullopt;
  }
  return matches == 0 ? "IS-IS does not run on an interface named " + *name
                      : "Several VRFs have an interface named " + *name + ": add \"vrf NAME\"";
}

std::vector<isis_area*> named_areas(const Command& command) {
  return Command::areas(command.text("vrf").value_or("all"));
}

}  // namespace detour::frr::reverse_metric
