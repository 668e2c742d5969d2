// SPDX-License-Identifier: GPL-2.0-or-later
// Tells the log and YANG subscribers when an offset starts, changes or ends.
#include "frr/reverse_metric/reporter.hpp"

#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

const char* event_name(bool before, bool after) {
  if (before && after) {
    return "changed";
  }
  return after ? "started" : "ended";
}

std::string audience(const isis_circuit& circuit) {
  if (is_lan(circuit)) {
    return "the LAN";
  }
  const bool known = circuit.circ_type == CIRCUIT_T_P2P && circuit.state == C_STATE_UP &&
                     circuit.u.p2p.neighbor != nullptr;
  return known ? display_name(*circuit.area, router_id_of(circuit.u.p2p.neighbor->sysid))
               : "any neighbor";
}

}  // namespace

DebugFlag debug{"reverse-metric"};

std::string describe(const ReverseMetric& value) {
  std::string text = std::to_string(value.metric);
  if (value.te_metric) {
    text += ", TE " + std::to_string(*value.te_metric);
  }
  if (value.whole_lan) {
    text += ", whole-lan";
  }
  if (value.allow_unreachable) {
    text += ", allow-unreachable";
  }
  return text;
}

void add_offset_leaves(StateEntry& entry, const ReverseMetric& value) {
  entry.number("metric", value.metric);
  if (value.te_metric) {
    entry.number("te-metric", *value.te_metric);
  }
  entry.flag("whole-lan", value.whole_lan);
  entry.flag("allow-unreachable", value.allow_unreachable);
}

void add_received_leaves(StateEntry& entry, const ReverseMetric& value, Verdict verdict) {
  add_offset_leaves(entry, value);
  entry.flag("applied", is_applied(verdict));
  if (const char* reason = reason_for(verdict)) {
    entry.text("reason", reason);
  }
}

std::string Reporter::place(int level) const {
  const std::string name = circuit_.interface->name;
  return is_lan(circuit_) ? name + " at level " + std::to_string(level) : name;
}

StateEntry Reporter::notification(int level, const char* event) const {
  StateEntry content;
  content.text("area-tag", circuit_.area->area_tag);
  content.text("vrf", circuit_.area->isis->name);
  content.text("interface-name", circuit_.interface->name);
  if (is_lan(circuit_)) {
    content.number("level", level);
  }
  content.text("event", event);
  return content;
}

void Reporter::sent(int level, const std::optional<Sending>& before,
                    const std::optional<Sending>& after) {
  const char* event = event_name(before.has_value(), after.has_value());
  const Sending& sending = after ? *after : *before;
  zlog_notice("ISIS (%s): reverse metric to %s on %s %s: offset %s (%s)", circuit_.area->area_tag,
              audience(circuit_).c_str(), place(level).c_str(), event,
              describe(sending.value).c_str(), name_of(sending.source));

  StateEntry content = notification(level, event);
  add_offset_leaves(content, sending.value);
  content.text("source", name_of(sending.source));
  send_notification("/frr-isisd-reverse-metric:reverse-metric-sent", content);
}

void Reporter::report_received(int level, NodeId neighbor, const char* event,
                               const Report& report) const {
  const char* reason = reason_for(report.verdict);
  std::string outcome = is_applied(report.verdict) ? "" : ", not applied";
  if (reason != nullptr) {
    outcome += std::string(" (") + reason + ")";
  }
  zlog_notice("ISIS (%s): reverse metric from %s on %s %s: offset %s%s", circuit_.area->area_tag,
              display_name(*circuit_.area, neighbor).c_str(), place(level).c_str(), event,
              describe(report.value).c_str(), outcome.c_str());

  StateEntry content = notification(level, event);
  content.text("neighbor", to_string(neighbor));
  add_received_leaves(content, report.value, report.verdict);
  send_notification("/frr-isisd-reverse-metric:reverse-metric-received", content);
}

std::optional<Time> Reporter::received(int level, const Link& link, Time now) {
  // On a LAN, members other than the DIS must ignore the TLV silently.
  std::map<NodeId, Report> current;
  for (const Received& received : link.received) {
    if (received.adjacency_up && (link.dis || !link.lan)) {
      current[received.neighbor] = {received.value, verdict_on(link, received)};
    }
  }

  auto& reported = reported_[level];
  for (auto old = reported.begin(); old != reported.end();) {
    if (current.contains(old->first)) {
      ++old;
    } else if (received_lines_.spend(now)) {
      report_received(level, old->first, event_name(true, false), old->second);
      old = reported.erase(old);
    } else {
      return received_lines_.next_free();
    }
  }
  for (const auto& [neighbor, report] : current) {
    const auto old = reported.find(neighbor);
    if (old != reported.end() && old->second == report) {
      continue;
    }
    if (!received_lines_.spend(now)) {
      return received_lines_.next_free();
    }
    report_received(level, neighbor, event_name(old != reported.end(), true), report);
    reported[neighbor] = report;
  }
  return std::nullopt;
}

void Reporter::malformed(NodeId neighbor, wire::ReverseMetricFault fault, Time now) {
  if (malformed_lines_.spend(now)) {
    flog_warn(EC_DETOUR_BAD_TLV, "ISIS (%s): ignoring a malformed reverse metric from %s on %s: %s",
              circuit_.area->area_tag, display_name(*circuit_.area, neighbor).c_str(),
              circuit_.interface->name, wire::describe(fault));
  }
}

}  // namespace detour::frr::reverse_metric
