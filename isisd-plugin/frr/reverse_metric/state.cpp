// SPDX-License-Identifier: GPL-2.0-or-later
// Serves the model's operational state.
#include "frr/reverse_metric/model.hpp"
#include "frr/reverse_metric/status.hpp"

namespace detour::frr::reverse_metric {
namespace {

StateEntry sent_entry(const LevelStatus& status) {
  StateEntry entry;
  entry.key("source", name_of(status.link.sending->source));
  add_offset_leaves(entry, status.link.sending->value);
  if (status.time_left) {
    entry.number("seconds-left", status.time_left->count());
  }
  return entry;
}

StateEntry received_entry(const Link& link, const Received& received) {
  StateEntry entry;
  entry.key("neighbor", to_string(received.neighbor));
  add_received_leaves(entry, received.value, verdict_on(link, received));
  return entry;
}

StateEntry level_entry(const Interface& interface, const LevelStatus& status) {
  StateEntry entry;
  entry.key("level", std::to_string(status.level));
  entry.number("configured-metric", status.link.configured.metric);
  entry.number("advertised-metric", status.advertised_metric);
  entry.text("drain", name_of(status.drain));
  entry.number("malformed", interface.malformed_count());

  entry.lists.resize(2);
  if (status.link.sending) {
    entry.lists[0].push_back(sent_entry(status));
  }
  for (const Received& received : status.link.received) {
    entry.lists[1].push_back(received_entry(status.link, received));
  }
  return entry;
}

const std::vector<StateEntry>& levels(const void* parent) {
  static std::vector<StateEntry> snapshot;
  snapshot.clear();
  // FRR 8.4 gives no parent if the requested path starts below the interface list.
  const auto* link = static_cast<const interface*>(parent);
  auto* circuit = link != nullptr ? static_cast<isis_circuit*>(link->info) : nullptr;
  if (circuit != nullptr) {
    const Interface& interface = Interface::of(*circuit);
    UsageSurvey survey;
    for (const LevelStatus& status : status_of(interface, survey)) {
      snapshot.push_back(level_entry(interface, status));
    }
  }
  return snapshot;
}

}  // namespace

void add_state(YangModel& model) {
  const std::string level =
      "/frr-interface:lib/interface/state/frr-isisd:isis/frr-isisd-reverse-metric:reverse-metric"
      "/level";
  model.state_list<levels>(
      level, {"level", "configured-metric", "advertised-metric", "drain", "malformed"});
  model.state_list<YangModel::nested<0>>(
      level + "/sent",
      {"source", "metric", "te-metric", "whole-lan", "allow-unreachable", "seconds-left"});
  model.state_list<YangModel::nested<1>>(
      level + "/received",
      {"neighbor", "metric", "te-metric", "whole-lan", "allow-unreachable", "applied", "reason"});
}

}  // namespace detour::frr::reverse_metric
