// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT configuration commands. Each checks its own line, so that in a file a conflict costs
// that line and not the whole transaction.
#include <algorithm>
#include <string>

#include "frr/mrt/island/model.hpp"
#include "frr/support/command.hpp"
#include "mrt/island/names.hpp"
#include "mrt/island/profile.hpp"

namespace detour::frr::mrt {
namespace {

std::string path_of(const std::string& below) { return "./frr-isisd-mrt:mrt/" + below; }

Config candidate_config(const Command& command) {
  return read_config(command.candidate("./frr-isisd-mrt:mrt"));
}

int commit_unless_conflicting(Command& command, const Config& result) {
  const auto conflict = find_conflict(result);
  return conflict ? command.refuse(*conflict) : command.commit();
}

// Removing the leaf, rather than setting its default, keeps it out of the running configuration.
void set_number(Command& command, const std::string& path, long value, long default_value) {
  if (value == default_value) {
    command.remove(path);
  } else {
    command.set(path, std::to_string(value));
  }
}

ProfileConfig profile_typed(const Command& command) {
  ProfileConfig typed;
  typed.values = {
      isis_str2mtid(command.text("topology").value_or("standard").c_str()),
      static_cast<std::uint8_t>(command.number("id").value_or(0)),
      static_cast<std::uint8_t>(command.number("priority").value_or(wire::kDefaultRootPriority)),
      static_cast<std::uint16_t>(command.number("red").value_or(0)),
      static_cast<std::uint16_t>(command.number("blue").value_or(0))};
  if (command.has("level-1") || command.has("level-2")) {
    typed.levels = command.has("level-1") ? IS_LEVEL_1 : IS_LEVEL_2;
  }
  return typed;
}

std::string path_of(const ProfileConfig& profile) {
  return path_of("profile[id='" + std::to_string(profile.values.profile) + "'][topology='" +
                 isis_mtid2str(profile.values.topology) + "'][level='" +
                 levels_name(profile.levels) + "']");
}

bool same_profile(const ProfileConfig& a, const ProfileConfig& b) {
  return a.values.profile == b.values.profile && a.values.topology == b.values.topology;
}

int remove_profile(Command& command, const ProfileConfig& typed) {
  bool found = false;
  for (const ProfileConfig& profile : candidate_config(command).profiles) {
    if (!same_profile(profile, typed) || (profile.levels & typed.levels) == 0) {
      continue;
    }
    if ((profile.levels & ~typed.levels) != 0) {
      return command.refuse(describe_profile(typed.values.profile, typed.values.topology) +
                            " is configured for both levels; remove it without naming one");
    }
    command.remove(path_of(profile));
    found = true;
  }
  return found ? command.commit() : CMD_SUCCESS;
}

void print_notices(const Command& command, const wire::MrtProfile& profile) {
  vty* out = &command.out();
  if (profile.profile == kDefaultProfile) {
    vty_out(out,
            "Note: profile 0 is advertised and computed, but no labels are installed: ldpd "
            "has no multi-topology LDP.\n");
  } else if (!has_trees(profile.profile)) {
    vty_out(out, "Note: profile %d is advertised and its island shown, but it gets no trees.\n",
            profile.profile);
  }
  const std::string topology = isis_mtid2str(profile.topology);
  // frr-isisd spells out the "mgmt" of the command.
  const std::string node = topology.ends_with("-mgmt")
                               ? topology.substr(0, topology.find('-')) + "-management"
                               : topology;
  if (profile.topology != ISIS_MT_STANDARD &&
      command.candidate("./multi-topology/" + node) == nullptr) {
    vty_out(out, "Note: the profile is not advertised until \"topology %s\" is configured.\n",
            topology.c_str());
  }
}

}  // namespace

}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int mrt_profile(Command& command) {
  const ProfileConfig typed = profile_typed(command);
  if (command.negated()) {
    return remove_profile(command, typed);
  }
  Config result = candidate_config(command);
  std::erase_if(result.profiles, [&](const ProfileConfig& profile) {
    return same_profile(profile, typed) && profile.levels == typed.levels;
  });
  result.profiles.push_back(typed);

  const std::string path = path_of(typed);
  command.create(path);
  set_number(command, path + "/priority", typed.values.priority, wire::kDefaultRootPriority);
  set_number(command, path + "/red-mt-id", typed.values.red_mt_id, 0);
  set_number(command, path + "/blue-mt-id", typed.values.blue_mt_id, 0);
  const int status = commit_unless_conflicting(command, result);
  if (status == CMD_SUCCESS) {
    print_notices(command, typed.values);
  }
  return status;
}

int mrt_convergence_time(Command& command) {
  command.set_or_remove(path_of("convergence-time"),
                        command.negated() ? std::nullopt : command.text("milliseconds"));
  return command.commit();
}

int mrt_convergence_bounds(Command& command) {
  const ConvergenceBounds defaults;
  Config result = candidate_config(command);
  result.bounds = defaults;
  if (!command.negated()) {
    result.bounds = {std::chrono::milliseconds(command.number("minimum").value_or(0)),
                     std::chrono::milliseconds(command.number("maximum").value_or(0))};
  }
  set_number(command, path_of("convergence-bounds/minimum"), result.bounds.minimum.count(),
             defaults.minimum.count());
  set_number(command, path_of("convergence-bounds/maximum"), result.bounds.maximum.count(),
             defaults.maximum.count());
  return commit_unless_conflicting(command, result);
}

int mrt_code_point(Command& command) {
  Config result = candidate_config(command);
  for (const wire::MrtSubTlv sub_tlv : wire::kMrtSubTlvs) {
    if (command.has(name_of(sub_tlv))) {
      const std::uint8_t default_type = wire::MrtCodePoints().type_of(sub_tlv);
      const auto type = static_cast<std::uint8_t>(
          command.negated() ? default_type : command.number("type").value_or(default_type));
      result.code_points.set(sub_tlv, type);
      set_number(command, path_of("code-points/") + name_of(sub_tlv), type, default_type);
    }
  }
  return commit_unless_conflicting(command, result);
}

int mrt_fast_reroute(Command& command) {
  Config result = candidate_config(command);
  result.fast_reroute = !command.negated();
  command.set_or_remove(path_of("fast-reroute"),
                        command.negated() ? std::nullopt : std::optional<std::string>("true"));
  return commit_unless_conflicting(command, result);
}

int mrt_ineligible(Command& command) {
  command.set_or_remove("./frr-isisd:isis/frr-isisd-mrt:mrt/ineligible",
                        command.negated() ? std::nullopt : std::optional<std::string>("true"));
  return command.commit();
}

}  // namespace detour::frr::commands
