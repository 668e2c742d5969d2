// SPDX-License-Identifier: GPL-2.0-or-later
// Tells the log and YANG subscribers when an offset starts, changes or ends.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "common/budget.hpp"
#include "frr/reverse_metric/circuit.hpp"
#include "frr/support/debug.hpp"
#include "frr/support/northbound.hpp"
#include "reverse_metric/link.hpp"

namespace detour::frr::reverse_metric {

extern DebugFlag debug;

// "100, TE 50, whole-lan"
std::string describe(const ReverseMetric& value);
// The leaves of the model's groupings `offset` and `received-offset`.
void add_offset_leaves(StateEntry& entry, const ReverseMetric& value);
void add_received_leaves(StateEntry& entry, const ReverseMetric& value, Verdict verdict);

// One interface's. A neighbour decides how often its offset changes, so those reports are limited;
// one that is held back is made later, with the value of that time.
class Reporter {
 public:
  explicit Reporter(const isis_circuit& circuit) : circuit_(circuit) {}

  void sent(int level, const std::optional<Sending>& before, const std::optional<Sending>& after);
  // If it holds a report back, gives the time to call again.
  std::optional<Time> received(int level, const Link& link, Time now);
  void malformed(NodeId neighbor, wire::ReverseMetricFault fault, Time now);

 private:
  struct Report {
    ReverseMetric value;
    Verdict verdict;

    friend bool operator==(const Report&, const Report&) = default;
  };

  [[nodiscard]] std::string place(int level) const;
  [[nodiscard]] StateEntry notification(int level, const char* event) const;
  void report_received(int level, NodeId neighbor, const char* event, const Report& report) const;

  const isis_circuit& circuit_;
  PerLevel<std::map<NodeId, Report>> reported_;
  Budget<20> received_lines_;
  Budget<3> malformed_lines_;
};

}  // namespace detour::frr::reverse_metric
