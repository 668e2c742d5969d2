// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis reverse-metric`.
#include "frr/reverse_metric/status.hpp"
#include "frr/support/command.hpp"
#include "frr/support/json.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

void add_offset(const Json& json, const ReverseMetric& value) {
  json.number("metric", value.metric);
  if (value.te_metric) {
    json.number("teMetric", *value.te_metric);
  }
  json.flag("wholeLan", value.whole_lan).flag("allowUnreachable", value.allow_unreachable);
}

template <typename Status>
void add_timing(const Json& json, const Status& status) {
  if (status.time_left) {
    json.number("secondsLeft", status.time_left->count());
  }
  if (status.progress) {
    json.number("step", status.progress->step)
        .number("steps", status.progress->steps)
        .number("finalMetric", status.final_offset)
        .number("stepsSecondsLeft", status.progress->time_left.count());
  }
}

void add_advice(const Json& json, const Findings& findings) {
  const Json advice = json.new_array("advice");
  for (const std::string& line : findings.advice()) {
    advice.append_text(line);
  }
}

void add_router(const Json& json, const isis_area& area, const RouterStatus& status) {
  json.text("area", area.area_tag)
      .text("vrf", area.isis->name)
      .text("drain", name_of(status.drain));
  if (status.source != nullptr) {
    json.text("source", status.source);
  }
  if (status.proof) {
    json.number("metric", status.offset)
        .number("forwardedPacketsPerSecond",
                static_cast<std::int64_t>(status.proof->forwarded_rate));
    add_timing(json, status);
  }
  add_advice(json, status.proof ? status.proof->findings : Findings());
}

void add_level(const Json& json, Interface& interface, const LevelStatus& status,
               const std::optional<LinkProof>& proof) {
  const isis_circuit& circuit = interface.circuit();
  json.text("name", circuit.interface->name)
      .text("area", circuit.area->area_tag)
      .text("vrf", circuit.area->isis->name)
      .number("level", status.level)
      .number("configuredMetric", status.link.configured.metric)
      .number("advertisedMetric", status.advertised_metric)
      .text("drain", name_of(status.drain));
  if (status.sent && proof) {
    const Json sent = json.new_object("sent");
    add_offset(sent, status.sent->value);
    sent.flag("inboundOnly", !status.sent->own).text("source", name_of(status.sent->source));
    add_timing(sent, status);
    json.new_object("packetsPerSecond")
        .number("outbound", static_cast<std::int64_t>(proof->outbound_rate))
        .number("inbound", static_cast<std::int64_t>(proof->inbound_rate));
    add_advice(json, proof->findings);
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
  json.number("malformed", static_cast<std::int64_t>(interface.receiver().malformed_count()));
  if (const auto fault = interface.receiver().last_fault()) {
    json.text("lastMalformed", wire::describe(*fault));
  }
}

// Ends the line with the drain's source and its times.
template <typename Status>
void print_timing(vty& out, const char* source, const Status& status) {
  vty_out(&out, " (%s", source);
  if (status.time_left) {
    vty_out(&out, ", %ld seconds left", static_cast<long>(status.time_left->count()));
  }
  vty_out(&out, ")");
  if (status.progress) {
    vty_out(&out, ", step %u of %u toward %u", status.progress->step, status.progress->steps,
            status.final_offset);
  }
  vty_out(&out, "\n");
}

void print_advice(vty& out, const Findings& findings) {
  for (const std::string& line : findings.advice()) {
    vty_out(&out, "    %s\n", line.c_str());
  }
}

void print_router(vty& out, const RouterStatus& status, const RouterProof& proof) {
  vty_out(&out, "  Router:\n    Adding offset %u to every link", status.offset);
  print_timing(out, status.source != nullptr ? status.source : "ending", status);
  vty_out(&out, "    Drain: %s\n    Packets a second: %llu forwarded\n", name_of(status.drain),
          static_cast<unsigned long long>(proof.forwarded_rate));
  print_advice(out, proof.findings);
  vty_out(
      &out,
      status.drain == DrainState::kDrained
          ? "    No transit path crosses this router. It is safe to take out.\n"
            "    MPLS, and forwarding that bypasses the kernel, as in an ASIC, are not counted.\n"
          : "    Do not take this router out.\n");
}

void print_level(vty& out, const isis_area& area, const LevelStatus& status) {
  vty_out(&out, "    Level %d: metric %u, advertised as %u\n", status.level,
          status.link.configured.metric, status.advertised_metric);
  if (const auto& sent = status.sent) {
    vty_out(&out, "      Sending offset %s%s", describe(sent->value).c_str(),
            sent->own ? "" : ", inbound-only");
    print_timing(out, name_of(sent->source), status);
    vty_out(&out, "      Drain: %s\n", name_of(status.drain));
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

void print_answer(vty& out, const isis_circuit& circuit, const LinkProof& proof) {
  vty_out(&out, "    Packets a second: %llu out, %llu in\n",
          static_cast<unsigned long long>(proof.outbound_rate),
          static_cast<unsigned long long>(proof.inbound_rate));
  print_advice(out, proof.findings);
  if (proof.findings.has_any()) {
    vty_out(&out, "    Do not unplug: %s is not drained.\n", circuit.interface->name);
    return;
  }
  vty_out(&out, "    No shortest path crosses %s. It is safe to unplug.\n",
          circuit.interface->name);
  vty_out(&out, "    Forwarding that bypasses the kernel, as in an ASIC, is not counted.\n");
  if (is_lan(circuit)) {
    vty_out(&out, "    An idle LAN member with an unpatched FRR may still have routes to here.\n");
  }
}

void print_interface(vty& out, const isis_area& area, Interface& interface,
                     const InterfaceStatus& status) {
  const isis_circuit& circuit = interface.circuit();
  vty_out(&out, "  Interface %s:\n", circuit.interface->name);
  for (const LevelStatus& level : status.levels) {
    print_level(out, area, level);
  }
  if (const auto fault = interface.receiver().last_fault()) {
    vty_out(&out, "    Malformed TLVs ignored: %llu (the last: %s)\n",
            static_cast<unsigned long long>(interface.receiver().malformed_count()),
            wire::describe(*fault));
  }
  if (status.proof) {
    print_answer(out, circuit, *status.proof);
  }
}

std::vector<Interface*> selected(const Command& command, const isis_area& area) {
  const auto only = command.text("ifname");
  std::vector<Interface*> interfaces;
  for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (!only || *only == circuit.interface->name) {
      interfaces.push_back(&Interface::of(circuit));
    }
  }
  return interfaces;
}

int show_json(const Command& command) {
  Survey survey;
  const JsonDocument document;
  const Json entries = document.new_array("interfaces");
  for (isis_area* area : command.areas()) {
    for (Interface* interface : selected(command, *area)) {
      const InterfaceStatus status = status_of(*interface, survey);
      for (const LevelStatus& level : status.levels) {
        add_level(entries.append_object(), *interface, level, status.proof);
      }
    }
  }
  if (!command.text("ifname")) {
    const Json routers = document.new_array("routers");
    for (isis_area* area : command.areas()) {
      add_router(routers.append_object(), *area, status_of(*area, survey));
    }
  }
  return document.print(command.out());
}

int show_text(const Command& command) {
  Survey survey;
  const auto only = command.text("ifname");
  bool found = false;
  for (isis_area* area : command.areas()) {
    const auto interfaces = selected(command, *area);
    const RouterStatus router = only ? RouterStatus() : status_of(*area, survey);
    if (!interfaces.empty() || router.proof) {
      found = true;
      vty_out(&command.out(), "Area %s, VRF %s:\n", area->area_tag, area->isis->name);
    }
    if (router.proof) {
      print_router(command.out(), router, *router.proof);
    }
    for (Interface* interface : interfaces) {
      print_interface(command.out(), *area, *interface, status_of(*interface, survey));
    }
  }
  return found || !only ? CMD_SUCCESS
                        : command.refuse("IS-IS does not run on an interface named " + *only);
}

}  // namespace
}  // namespace detour::frr::reverse_metric

int detour::frr::commands::show_isis_reverse_metric(Command& command) {
  return command.has("json") ? reverse_metric::show_json(command)
                             : reverse_metric::show_text(command);
}
