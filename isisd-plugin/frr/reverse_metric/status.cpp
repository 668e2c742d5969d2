// SPDX-License-Identifier: GPL-2.0-or-later
// What an interface sends, receives and carries, for the show command and for YANG alike.
#include "frr/reverse_metric/status.hpp"

namespace detour::frr::reverse_metric {
namespace {

LevelStatus level_status(Interface& interface, int level) {
  isis_circuit& circuit = interface.circuit();
  LevelStatus status;
  status.level = level;
  status.link = interface.link(level);
  const isis_circuit_reach& reach = circuit.reach[level - 1];
  status.advertised_metric = reach.advertised ? reach.metric : advertised_entry(status.link).metric;

  const auto wanted = interface.wanted(level);
  const auto& in_effect = interface.in_effect(level);
  status.sent = wanted;
  status.final_offset = sent_offset(wanted);
  if (in_effect != wanted) {
    status.progress = Stepper::of(*circuit.area).progress(&circuit, level);
  }
  if (status.progress) {
    status.sent = wanted ? wanted : in_effect;
    status.sent->value.metric = sent_offset(in_effect);
  }
  if (wanted && wanted->source == interface.automatic().source()) {
    status.time_left = interface.automatic().time_left();
  }
  return status;
}

}  // namespace

InterfaceStatus status_of(Interface& interface, Survey& survey) {
  InterfaceStatus status;
  for (const int level : kLevels) {
    if (!runs_level(interface.circuit(), level)) {
      continue;
    }
    LevelStatus& one = status.levels.emplace_back(level_status(interface, level));
    if (one.sent) {
      if (!status.proof) {
        status.proof = prove_link(interface, survey);
      }
      one.drain = status.proof->findings.state();
    }
  }
  return status;
}

RouterStatus status_of(isis_area& area, Survey& survey) {
  const Area& state = Area::of(area);
  RouterStatus status;
  status.source = state.drain_source();
  status.offset = state.offset();
  status.final_offset = state.wanted_offset();
  if (status.source == nullptr && status.offset == 0) {
    return status;
  }
  status.time_left = state.drain_time_left();
  if (status.offset != status.final_offset) {
    status.progress = Stepper::of(area).progress(nullptr, 1);
  }
  status.proof = prove_router(area, survey);
  status.drain = status.proof->findings.state();
  return status;
}

}  // namespace detour::frr::reverse_metric
