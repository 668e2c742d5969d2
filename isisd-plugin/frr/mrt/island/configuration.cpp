// SPDX-License-Identifier: GPL-2.0-or-later
// Reads, checks and applies the MRT configuration, and prints it as commands.
#include "frr/mrt/island/model.hpp"

#include <array>
#include <string>

#include "frr/mrt/island/area.hpp"
#include "frr/mrt/island/origination.hpp"
#include "frr/support/northbound.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

// A candidate that is being read from a file may still lack its defaults.
template <typename Number>
void read_number(const lyd_node& parent, const char* path, Number& into) {
  if (const auto value = find_number(parent, path)) {
    into = static_cast<Number>(*value);
  }
}

ProfileConfig read_profile(const lyd_node& entry) {
  ProfileConfig profile;
  profile.levels = yang_dnode_get_enum(&entry, "level");
  profile.values.topology = static_cast<std::uint16_t>(yang_dnode_get_enum(&entry, "topology"));
  read_number(entry, "id", profile.values.profile);
  read_number(entry, "priority", profile.values.priority);
  read_number(entry, "red-mt-id", profile.values.red_mt_id);
  read_number(entry, "blue-mt-id", profile.values.blue_mt_id);
  return profile;
}

ConvergenceBounds read_bounds(const lyd_node& container) {
  ConvergenceBounds bounds;
  read_number(container, "minimum", bounds.minimum);
  read_number(container, "maximum", bounds.maximum);
  return bounds;
}

int validate_instance(nb_cb_pre_validate_args* args) {
  const auto conflict = find_conflict(read_config(args->dnode));
  if (!conflict) {
    return NB_OK;
  }
  strlcpy(args->errmsg, conflict->c_str(), args->errmsg_len);
  return NB_ERR_VALIDATION;
}

void apply_instance(const lyd_node& container) {
  if (auto* area = static_cast<isis_area*>(nb_running_get_entry(&container, nullptr, false))) {
    Area::of(*area).configure(read_config(&container));
  }
}

void apply_interface(const lyd_node& container) {
  // The entry of the interface above it would be no circuit.
  void* circuit = nb_running_get_entry_non_rec(lyd_parent(&container), nullptr, false);
  if (circuit != nullptr) {
    set_ineligible(*static_cast<isis_circuit*>(circuit),
                   yang_dnode_get_bool(&container, "ineligible"));
  }
}

// libyang 2 keeps entries as they were typed, and libyang 3 sorts them in a way of its own.
int compare_profiles(const lyd_node* first, const lyd_node* second) {
  const auto rank = [](const lyd_node* entry) {
    const auto [values, levels] = read_profile(*entry);
    return std::array<int, 3>{values.profile, values.topology, levels};
  };
  return rank(first) < rank(second) ? -1 : static_cast<int>(rank(first) != rank(second));
}

void show_profile(vty* out, const lyd_node* entry, bool show_defaults) {
  const auto [values, levels] = read_profile(*entry);
  vty_out(out, " mrt profile %d", values.profile);
  if (values.topology != ISIS_MT_STANDARD) {
    vty_out(out, " topology %s", yang_dnode_get_string(entry, "topology"));
  }
  if (levels != kBothLevels) {
    vty_out(out, " %s", levels_name(levels));
  }
  if (values.priority != wire::kDefaultRootPriority || show_defaults) {
    vty_out(out, " priority %d", values.priority);
  }
  if (values.red_mt_id != 0 || values.blue_mt_id != 0) {
    vty_out(out, " red-mt-id %d blue-mt-id %d", values.red_mt_id, values.blue_mt_id);
  }
  vty_out(out, "\n");
}

void show_convergence_time(vty* out, const lyd_node* leaf, bool /*show_defaults*/) {
  vty_out(out, " mrt convergence-time %s\n", lyd_get_value(leaf));
}

void show_bounds(vty* out, const lyd_node* container, bool show_defaults) {
  if (read_bounds(*container) != ConvergenceBounds() || show_defaults) {
    vty_out(out, " mrt convergence-bounds %s %s\n", yang_dnode_get_string(container, "minimum"),
            yang_dnode_get_string(container, "maximum"));
  }
}

void show_code_point(vty* out, const lyd_node* leaf, bool /*show_defaults*/) {
  vty_out(out, " mrt code-point %s %s\n", leaf->schema->name, lyd_get_value(leaf));
}

void show_fast_reroute(vty* out, const lyd_node* leaf, bool /*show_defaults*/) {
  vty_out(out, " %smrt fast-reroute\n", yang_dnode_get_bool(leaf, nullptr) ? "" : "no ");
}

void show_ineligible(vty* out, const lyd_node* leaf, bool /*show_defaults*/) {
  vty_out(out, " %sisis mrt ineligible\n", yang_dnode_get_bool(leaf, nullptr) ? "" : "no ");
}

}  // namespace

const char* levels_name(int levels) {
  constexpr std::array kNames = {"level-1", "level-2", "level-1-2"};
  return kNames.at(levels - 1);
}

Config read_config(const lyd_node* container) {
  Config config;
  if (container == nullptr) {
    return config;
  }
  for (const lyd_node* entry : find_entries(*container, "profile")) {
    config.profiles.push_back(read_profile(*entry));
  }
  if (const auto milliseconds = find_number(*container, "convergence-time")) {
    config.convergence_ms = static_cast<std::uint8_t>(*milliseconds);
  }
  if (const lyd_node* bounds = find_node(*container, "convergence-bounds")) {
    config.bounds = read_bounds(*bounds);
  }
  for (const wire::MrtSubTlv sub_tlv : wire::kMrtSubTlvs) {
    const std::string path = std::string("code-points/") + name_of(sub_tlv);
    if (const auto type = find_number(*container, path.c_str())) {
      config.code_points.set(sub_tlv, static_cast<std::uint8_t>(*type));
    }
  }
  const lyd_node* fast_reroute = find_node(*container, "fast-reroute");
  config.fast_reroute = fast_reroute != nullptr && yang_dnode_get_bool(fast_reroute, nullptr);
  return config;
}

void add_island_configuration(YangModel& model) {
  const std::string instance = "/frr-isisd:isis/instance/frr-isisd-mrt:mrt";
  model.container<apply_instance>(instance).pre_validate =
      guarded<validate_instance, int{NB_ERR_VALIDATION}>;
  model.entry(instance + "/profile", show_profile).cli_cmp = guarded<compare_profiles>;
  for (const char* leaf : {"priority", "red-mt-id", "blue-mt-id"}) {
    model.leaf(instance + "/profile/" + leaf);
  }
  model.optional_leaf(instance + "/convergence-time", show_convergence_time);
  model.node(instance + "/convergence-bounds").cli_show = show_bounds;
  model.leaf(instance + "/convergence-bounds/minimum");
  model.leaf(instance + "/convergence-bounds/maximum");
  for (const wire::MrtSubTlv sub_tlv : wire::kMrtSubTlvs) {
    model.leaf(instance + "/code-points/" + name_of(sub_tlv), show_code_point);
  }
  model.leaf(instance + "/fast-reroute", show_fast_reroute);

  const std::string interface = "/frr-interface:lib/interface/frr-isisd:isis/frr-isisd-mrt:mrt";
  model.container<apply_interface>(interface);
  model.leaf(interface + "/ineligible", show_ineligible);
}

}  // namespace detour::frr::mrt
