// SPDX-License-Identifier: GPL-2.0-or-later
// The commands that start, end and await timed drains.
#include "frr/reverse_metric/proof/ways_round.hpp"
#include "frr/reverse_metric/selection.hpp"
#include "frr/reverse_metric/status.hpp"
#include "frr/reverse_metric/windows.hpp"

namespace detour::frr::reverse_metric {
namespace {

std::chrono::seconds duration_of(const Command& command) {
  return std::chrono::seconds(command.number("seconds").value());
}

void warn(const Command& command, const Findings& findings) {
  for (const std::string& line : findings.advice()) {
    vty_out(&command.out(), "%% Warning: %s\n", line.c_str());
  }
}

Findings doubts_about(const Interface& interface) {
  isis_area& area = *interface.circuit().area;
  Findings findings;
  Survey survey;
  for (const Plane& plane : planes_of(area)) {
    for (const WayRound& round : find_ways_round(interface, plane, survey)) {
      if (const auto objection = objection_to(area, round)) {
        findings.note(*objection);
      }
    }
  }
  return findings;
}

// Prints each drain's state and advice, those that are not drained first.
class Roll {
 public:
  void add(const std::string& name, const Findings& findings) {
    std::string& text = findings.has_any() ? waiting_ : drained_;
    text += name + ": " + name_of(findings.state()) + ".";
    for (const std::string& line : findings.advice()) {
      text += " " + line;
    }
    text += "\n";
  }

  [[nodiscard]] bool empty() const { return waiting_.empty() && drained_.empty(); }

  int print(vty& out) const {
    vty_out(&out, "%s%s", waiting_.c_str(), drained_.c_str());
    return waiting_.empty() ? CMD_SUCCESS : CMD_WARNING;
  }

 private:
  std::string waiting_;
  std::string drained_;
};

}  // namespace
}  // namespace detour::frr::reverse_metric

namespace detour::frr::commands {

using namespace reverse_metric;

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
  Interface::of(circuit).drain_for(duration_of(command), command.has("now"));
  if (circuit.area != nullptr) {
    warn(command, doubts_about(Interface::of(circuit)));
  }
  return CMD_SUCCESS;
}

int clear_isis_drain(Command& command) {
  const auto circuits = named_circuits(command);
  const auto objection = objection_to_name(command, circuits.size());
  if (objection && !circuits.empty()) {
    return command.refuse(*objection);
  }
  // The drain may have outlived IS-IS on its interface.
  if (!Windows::of_links().close(command.text("vrf"), command.text("ifname")) && objection) {
    return command.refuse(*objection);
  }
  for (isis_circuit* circuit : circuits) {
    Interface::of(*circuit).read_window();
  }
  return CMD_SUCCESS;
}

int isis_router_drain(Command& command) {
  const auto areas = named_areas(command);
  if (areas.empty()) {
    return command.refuse("There is no IS-IS instance to drain");
  }
  Survey survey;
  Findings findings;
  for (isis_area* area : areas) {
    Area::of(*area).drain_for(duration_of(command), command.has("now"));
    for (const Plane& plane : planes_of(*area)) {
      check_dependants(*area, plane, survey, findings);
    }
  }
  warn(command, findings);
  return CMD_SUCCESS;
}

int clear_isis_router_drain(Command& command) {
  const auto vrf = command.text("vrf");
  Windows::of_routers().close(vrf == "all" ? std::nullopt : vrf, std::nullopt);
  for (isis_area* area : named_areas(command)) {
    Area::of(*area).read_window();
  }
  return CMD_SUCCESS;
}

// It answers at once, and vtysh does the waiting.
int isis_await_drain(Command& command) {
  const auto circuits = named_circuits(command);
  if (const auto objection = objection_to_name(command, circuits.size())) {
    return command.refuse(*objection);
  }
  const auto name = command.text("ifname");
  Roll roll;
  Survey survey;
  for (isis_circuit* circuit : circuits) {
    if (circuit->area != nullptr && Interface::of(*circuit).wants_drain()) {
      roll.add(circuit->interface->name, prove_link(Interface::of(*circuit), survey).findings);
    }
  }
  for (isis_area* area : name ? std::vector<isis_area*>() : named_areas(command)) {
    if (Area::of(*area).drain_source() != nullptr) {
      roll.add(std::string("Router, area ") + area->area_tag, prove_router(*area, survey).findings);
    }
  }
  return roll.empty() ? command.refuse("There is no drain" + (name ? " on " + *name : ""))
                      : roll.print(command.out());
}

}  // namespace detour::frr::commands
