// SPDX-License-Identifier: GPL-2.0-or-later
// Serves the model's operational state.
#include "frr/reverse_metric/model.hpp"
#include "frr/reverse_metric/status.hpp"
#include "frr/support/command.hpp"

namespace detour::frr::reverse_metric {
namespace {

template <typename Status>
void add_timing_leaves(StateEntry& entry, const Status& status) {
  if (status.time_left) {
    entry.number("seconds-left", status.time_left->count());
  }
  if (status.progress) {
    entry.number("step", status.progress->step);
    entry.number("steps", status.progress->steps);
    entry.number("final-metric", status.final_offset);
    entry.number("steps-seconds-left", status.progress->time_left.count());
  }
}

StateEntry sent_entry(const LevelStatus& status, const Sending& sent) {
  StateEntry entry;
  entry.key("source", name_of(sent.source));
  add_offset_leaves(entry, sent.value);
  add_timing_leaves(entry, status);
  return entry;
}

StateEntry received_entry(const Link& link, const Received& received) {
  StateEntry entry;
  entry.key("neighbor", to_string(received.neighbor));
  add_received_leaves(entry, received.value, verdict_on(link, received));
  return entry;
}

StateEntry level_entry(Interface& interface, const LevelStatus& status,
                       const std::optional<LinkProof>& proof) {
  StateEntry entry;
  entry.key("level", std::to_string(status.level));
  entry.number("configured-metric", status.link.configured.metric);
  entry.number("advertised-metric", status.advertised_metric);
  entry.text("drain", name_of(status.drain));
  entry.number("malformed", interface.receiver().malformed_count());

  entry.lists.resize(2);
  if (status.sent && proof) {
    entry.number("outbound-packet-rate", proof->outbound_rate);
    entry.number("inbound-packet-rate", proof->inbound_rate);
    entry.lists[0].push_back(sent_entry(status, *status.sent));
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
    Interface& interface = Interface::of(*circuit);
    Survey survey;
    const InterfaceStatus status = status_of(interface, survey);
    for (const LevelStatus& level : status.levels) {
      snapshot.push_back(level_entry(interface, level, status.proof));
    }
  }
  return snapshot;
}

const std::vector<StateEntry>& routers(const void* /*parent*/) {
  static std::vector<StateEntry> snapshot;
  snapshot.clear();
  Survey survey;
  for (isis_area* area : Command::areas("all")) {
    const RouterStatus status = status_of(*area, survey);
    StateEntry& entry = snapshot.emplace_back();
    entry.key("area-tag", area->area_tag);
    entry.key("vrf", area->isis->name);
    entry.text("drain", name_of(status.drain));
    if (status.source != nullptr) {
      entry.text("source", status.source);
    }
    if (status.proof) {
      entry.number("metric", status.offset);
      entry.number("forwarded-packet-rate", status.proof->forwarded_rate);
      add_timing_leaves(entry, status);
    }
  }
  return snapshot;
}

}  // namespace

void add_state(YangModel& model) {
  const std::string level =
      "/frr-interface:lib/interface/state/frr-isisd:isis/frr-isisd-reverse-metric:reverse-metric"
      "/level";
  model.state_list<levels>(level, {"level", "configured-metric", "advertised-metric", "drain",
                                   "malformed", "outbound-packet-rate", "inbound-packet-rate"});
  model.state_list<YangModel::nested<0>>(
      level + "/sent", {"source", "metric", "te-metric", "whole-lan", "allow-unreachable",
                        "seconds-left", "step", "steps", "final-metric", "steps-seconds-left"});
  model.state_list<YangModel::nested<1>>(
      level + "/received",
      {"neighbor", "metric", "te-metric", "whole-lan", "allow-unreachable", "applied", "reason"});
  model.state_list<routers>(
      "/frr-isisd-reverse-metric:router-drains/instance",
      {"area-tag", "vrf", "drain", "source", "metric", "forwarded-packet-rate", "seconds-left",
       "step", "steps", "final-metric", "steps-seconds-left"});
}

}  // namespace detour::frr::reverse_metric
