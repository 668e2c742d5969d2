// SPDX-License-Identifier: GPL-2.0-or-later
// The offsets that one interface hears in its neighbours' hellos.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "common/budget.hpp"
#include "frr/reverse_metric/reporter.hpp"
#include "reverse_metric/step_run.hpp"

namespace detour::frr::reverse_metric {

class Receiver {
 public:
  enum class News : std::uint8_t { kNone, kChange, kStep };

  Receiver(const isis_circuit& circuit, Reporter& reporter)
      : circuit_(circuit), reporter_(reporter) {}

  News hear(const isis_adjacency& adjacency, wire::ByteView tlvs,
            wire::ReverseMetricEncoding encoding);
  News adjacency_changed(const isis_adjacency& adjacency);
  void forget_all() { received_ = {}; }

  [[nodiscard]] std::span<const Received> received(int level) const {
    return received_[hello_level(circuit_, level)];
  }
  [[nodiscard]] std::uint64_t malformed_count() const { return malformed_count_; }
  [[nodiscard]] std::optional<wire::ReverseMetricFault> last_fault() const { return last_fault_; }

  // For LSPs that are rebuilt at once on these neighbours' account.
  Budget<10> change_budget;
  Budget<100> step_budget;

 private:
  News remember(const isis_adjacency& adjacency, const std::optional<ReverseMetric>& value);

  const isis_circuit& circuit_;
  Reporter& reporter_;
  PerLevel<std::vector<Received>> received_;
  PerLevel<StepRun> runs_;
  std::uint64_t malformed_count_ = 0;
  std::optional<wire::ReverseMetricFault> last_fault_;
};

}  // namespace detour::frr::reverse_metric
