// SPDX-License-Identifier: GPL-2.0-or-later
// The commands that configure Reverse Metric.
#include "frr/reverse_metric/model.hpp"
#include "frr/reverse_metric/reporter.hpp"
#include "frr/support/command.hpp"

namespace detour::frr::commands {
namespace {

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

int set_presence(Command& command, const std::string& path, const std::string& leaf,
                 const std::optional<std::string>& value) {
  if (command.negated()) {
    command.remove(path);
  } else {
    command.create(path);
    command.set_or_remove(path + "/" + leaf, value);
  }
  return command.commit();
}

bool has_options(const Command& command) {
  return command.text("offset") || command.has("te-metric") || command.has("exclude-te-metric") ||
         command.has("whole-lan") || command.has("allow-unreachable") ||
         command.has("inbound-only");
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
  return set_presence(command, neighbor, "metric", number(command, "offset"));
}

int reverse_metric_receive(Command& command) {
  return set_unless_negated(command, of_area("enable-receive"), "true");
}

int reverse_metric_link_overload_bit(Command& command) {
  return set_unless_negated(command, of_area("link-overload-bit"), number(command, "bit"));
}

int reverse_metric_steps(Command& command) {
  return set_presence(command, of_area("steps"), "interval", number(command, "interval"));
}

int reverse_metric_router_drain(Command& command) {
  return set_presence(command, of_area("router-drain"), "on-startup", number(command, "seconds"));
}

int debug_isis_reverse_metric(Command& command) { return reverse_metric::debug.set(command); }

}  // namespace detour::frr::commands
