// SPDX-License-Identifier: GPL-2.0-or-later
// The commands that configure Reverse Metric, and those that start and end a timed drain.
#include "frr/command.hpp"
#include "frr/lists.hpp"
#include "frr/reverse_metric/interface.hpp"
#include "frr/reverse_metric/model.hpp"

namespace detour::frr::commands {
namespace {

using reverse_metric::Interface;

std::string of_interface(const std::string& node) {
  return "./frr-isisd:isis/frr-isisd-reverse-metric:reverse-metric/" + node;
}

std::string of_area(const std::string& node) {
  return "./frr-isisd-reverse-metric:reverse-metric/" + node;
}

// In canonical form: FRR's parser also accepts "007" and "+7".
std::optional<std::string> number(const Command& command, const char* name) {
  const auto value = command.number(name);
  return value ? std::optional(std::to_string(*value)) : std::nullopt;
}

int set_unless_negated(Command& command, const std::string& path,
                       const std::optional<std::string>& value) {
  command.set_or_remove(path, command.negated() ? std::nullopt : value);
  return command.commit();
}

bool has_options(const Command& command) {
  return command.text("offset") || command.has("te-metric") || command.has("exclude-te-metric") ||
         command.has("whole-lan") || command.has("allow-unreachable") ||
         command.has("inbound-only");
}

// All IS-IS interfaces, or those of the command's name and VRF.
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

}  // namespace

int reverse_metric_send(Command& command) {
  if (command.has("level-1") && command.has("level-2")) {
    return command.refuse("Give level-1 or level-2, or neither for both");
  }
  std::string scope = "all-levels";
  for (const char* level : {"level-1", "level-2"}) {
    if (command.has(level)) {
      scope = level;
    }
  }

  if (command.negated()) {
    command.remove(of_interface(scope));
    if (scope == "all-levels" && !has_options(command)) {
      command.remove(of_interface("level-1"));
      command.remove(of_interface("level-2"));
    }
    return command.commit();
  }

  if (command.has("te-metric") && command.has("exclude-te-metric")) {
    return command.refuse("Give te-metric or exclude-te-metric, not both");
  }
  const std::string request = of_interface(scope);
  command.create(request);
  command.set_or_remove(request + "/metric", number(command, "offset"));
  command.set_or_remove(request + "/te-metric", number(command, "te_offset"));
  for (const char* option :
       {"whole-lan", "allow-unreachable", "inbound-only", "exclude-te-metric"}) {
    command.set(request + "/" + option, command.has(option) ? "true" : "false");
  }
  return command.commit();
}

int reverse_metric_receive_policy(Command& command) {
  return set_unless_negated(command, of_interface("receive"), command.text("policy"));
}

int reverse_metric_dialect(Command& command) {
  const bool draft = !command.negated() && command.has("draft");
  const auto type = draft ? command.number("type") : std::nullopt;
  if (type) {
    if (const auto objection = reverse_metric::objection_to_tlv_type(*type)) {
      return command.refuse(*objection);
    }
  }
  command.set_or_remove(of_interface("dialect"),
                        draft ? std::optional<std::string>("draft") : std::nullopt);
  command.set_or_remove(of_interface("tlv-type"), type ? number(command, "type") : std::nullopt);
  return command.commit();
}

int reverse_metric_on_link_up(Command& command) {
  return set_unless_negated(command, of_interface("on-link-up"), number(command, "seconds"));
}

int reverse_metric_ldp_sync(Command& command) {
  return set_unless_negated(command, of_interface("ldp-sync"), "true");
}

int reverse_metric_neighbor(Command& command) {
  const std::string typed = command.text("system_id").value();
  const auto id = topology::parse_node_id(typed);
  if (!id || typed.size() != to_string(id->router()).size()) {
    return command.refuse(typed + " is not a system ID, such as 0000.0000.0002");
  }
  const std::string neighbor = of_interface("neighbor[system-id='" + to_string(*id) + "']");
  if (command.negated()) {
    command.remove(neighbor);
  } else {
    command.create(neighbor);
    command.set_or_remove(neighbor + "/metric", number(command, "offset"));
  }
  return command.commit();
}

int reverse_metric_receive(Command& command) {
  return set_unless_negated(command, of_area("enable-receive"), "true");
}

int reverse_metric_link_overload_bit(Command& command) {
  return set_unless_negated(command, of_area("link-overload-bit"), number(command, "bit"));
}

int isis_drain(Command& command) {
  const auto circuits = named_circuits(command);
  if (const auto objection = objection_to_name(command, circuits.size())) {
    return command.refuse(*objection);
  }
  isis_circuit& circuit = *circuits.front();
  if (circuit.is_passive != 0) {
    return command.refuse(std::string(circuit.interface->name) +
                          " is passive, so it has no neighbor to drain");
  }
  Interface::of(circuit).drain_for(std::chrono::seconds(command.number("seconds").value()));
  return CMD_SUCCESS;
}

int clear_isis_drain(Command& command) {
  const auto circuits = named_circuits(command);
  if (const auto objection = objection_to_name(command, circuits.size())) {
    return command.refuse(*objection);
  }
  for (isis_circuit* circuit : circuits) {
    Interface::of(*circuit).clear_drain();
  }
  return CMD_SUCCESS;
}

int debug_isis_reverse_metric(Command& command) { return reverse_metric::debug.set(command); }

}  // namespace detour::frr::commands
