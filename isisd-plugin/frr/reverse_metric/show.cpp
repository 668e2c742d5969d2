// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis reverse-metric`.
#include <algorithm>

#include "frr/command.hpp"
#include "frr/json.hpp"
#include "frr/lists.hpp"
#include "frr/names.hpp"
#include "frr/reverse_metric/status.hpp"

namespace detour::frr::reverse_metric {
namespace {

void add_offset(const Json& json, const ReverseMetric& value) {
  json.number("metric", value.metric);
  if (value.te_metric) {
    json.number("teMetric", *value.te_metric);
  }
  json.flag("wholeLan", value.whole_lan).flag("allowUnreachable", value.allow_unreachable);
}

void add_level(const Json& json, const Interface& interface, const LevelStatus& status) {
  const isis_circuit& circuit = interface.circuit();
  json.text("name", circuit.interface->name)
      .text("area", circuit.area->area_tag)
      .text("vrf", circuit.area->isis->name)
      .number("level", status.level)
      .number("configuredMetric", status.link.configured.metric)
      .number("advertisedMetric", status.advertised_metric)
      .text("drain", name_of(status.drain));
  if (const auto& sending = status.link.sending) {
    const Json sent = json.new_object("sent");
    add_offset(sent, sending->value);
    sent.flag("inboundOnly", !sending->own).text("source", name_of(sending->source));
    if (status.time_left) {
      sent.number("secondsLeft", status.time_left->count());
    }
    const Json advice = json.new_array("advice");
    for (const std::string& line : status.advice) {
      advice.append_text(line);
    }
  }

  const Json all_received = json.new_array("received");
  for (const Received& received : status.link.received) {
    const Verdict verdict = verdict_on(status.link, received);
    const Json one = all_received.append_object();
    add_offset(one.text("neighbor", to_string(received.neighbor)), received.value);
    one.flag("applied", is_applied(verdict));
    if (const char* reason = reason_for(verdict)) {
      one.text("reason", reason);
    }
  }
  json.number("malformed", static_cast<std::int64_t>(interface.malformed_count()));
  if (const auto fault = interface.last_fault()) {
    json.text("lastMalformed", wire::describe(*fault));
  }
}

void print_level(vty& out, const isis_area& area, const LevelStatus& status) {
  vty_out(&out, "    Level %d: metric %u, advertised as %u\n", status.level,
          status.link.configured.metric, status.advertised_metric);
  if (const auto& sending = status.link.sending) {
    vty_out(&out, "      Sending offset %s%s (%s", describe(sending->value).c_str(),
            sending->own ? "" : ", inbound-only", name_of(sending->source));
    if (status.time_left) {
      vty_out(&out, ", %ld seconds left", static_cast<long>(status.time_left->count()));
    }
    vty_out(&out, ")\n      Drain: %s\n", name_of(status.drain));
    for (const std::string& line : status.advice) {
      vty_out(&out, "        %s\n", line.c_str());
    }
  }
  for (const Received& received : status.link.received) {
    const Verdict verdict = verdict_on(status.link, received);
    const char* reason = reason_for(verdict);
    vty_out(&out, "      Received offset %s from %s: %s%s%s\n", describe(received.value).c_str(),
            display_name(area, received.neighbor).c_str(),
            is_applied(verdict) ? "applied" : "not applied", reason != nullptr ? ", " : "",
            reason != nullptr ? reason : "");
  }
}

// The answer covers the whole interface, since one level may be drained and the other not.
void print_answer(vty& out, const isis_circuit& circuit, const std::vector<LevelStatus>& levels) {
  if (std::none_of(levels.begin(), levels.end(),
                   [](const LevelStatus& status) { return status.link.sending.has_value(); })) {
    return;
  }
  for (const LevelStatus& status : levels) {
    if (status.drain != DrainState::kDrained && !up_adjacencies(circuit, status.level).empty()) {
      vty_out(&out, "    Do not unplug: level %d is not drained.\n", status.level);
      return;
    }
  }
  vty_out(&out, "    No shortest path crosses %s. It is safe to unplug.\n",
          circuit.interface->name);
  if (is_lan(circuit)) {
    vty_out(&out, "    A LAN member that runs FRR without detour's patches may still send here.\n");
  }
}

void print_interface(vty& out, const isis_area& area, const Interface& interface,
                     const std::vector<LevelStatus>& levels) {
  const isis_circuit& circuit = interface.circuit();
  vty_out(&out, "  Interface %s:\n", circuit.interface->name);
  for (const LevelStatus& status : levels) {
    print_level(out, area, status);
  }
  if (const auto fault = interface.last_fault()) {
    vty_out(&out, "    Malformed TLVs ignored: %llu (the last: %s)\n",
            static_cast<unsigned long long>(interface.malformed_count()), wire::describe(*fault));
  }
  print_answer(out, circuit, levels);
}

std::vector<const Interface*> selected(const Command& command, const isis_area& area) {
  const auto only = command.text("ifname");
  std::vector<const Interface*> interfaces;
  for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (!only || *only == circuit.interface->name) {
      interfaces.push_back(&Interface::of(circuit));
    }
  }
  return interfaces;
}

int show_json(const Command& command) {
  UsageSurvey survey;
  const JsonDocument document;
  const Json entries = document.new_array("interfaces");
  for (const isis_area* area : command.areas()) {
    for (const Interface* interface : selected(command, *area)) {
      for (const LevelStatus& status : status_of(*interface, survey)) {
        add_level(entries.append_object(), *interface, status);
      }
    }
  }
  return document.print(command.out());
}

int show_text(const Command& command) {
  UsageSurvey survey;
  bool found = false;
  for (const isis_area* area : command.areas()) {
    const auto interfaces = selected(command, *area);
    if (!interfaces.empty()) {
      found = true;
      vty_out(&command.out(), "Area %s, VRF %s:\n", area->area_tag, area->isis->name);
    }
    for (const Interface* interface : interfaces) {
      print_interface(command.out(), *area, *interface, status_of(*interface, survey));
    }
  }
  const auto only = command.text("ifname");
  return found || !only ? CMD_SUCCESS
                        : command.refuse("IS-IS does not run on an interface named " + *only);
}

}  // namespace
}  // namespace detour::frr::reverse_metric

int detour::frr::commands::show_isis_reverse_metric(Command& command) {
  return command.has("json") ? reverse_metric::show_json(command)
                             : reverse_metric::show_text(command);
}
