// SPDX-License-Identifier: GPL-2.0-or-later
// Runs the drains that start and end by themselves on isisd's event loop.
#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "frr/reverse_metric/circuit.hpp"
#include "frr/support/timer.hpp"
#include "reverse_metric/automatic.hpp"

namespace detour::frr::reverse_metric {

class Automatic {
 public:
  Automatic(std::function<AutomaticSettings()> settings, std::function<void()> on_change)
      : settings_(std::move(settings)), on_change_(std::move(on_change)) {}

  [[nodiscard]] const std::optional<AutomaticDrain>& drain() const { return drain_; }
  [[nodiscard]] std::optional<Source> source() const {
    return drain_ ? std::optional(drain_->source) : std::nullopt;
  }
  [[nodiscard]] std::optional<std::chrono::seconds> time_left() const;

  void set_window(std::optional<Time> end);
  void link_changed(bool up);
  // True for the link's first.
  bool adjacency_came_up();
  void ldp_sync_was_configured();
  void ldp_reported(bool in_sync);
  // Also for a change of the settings.
  void advance();

 private:
  std::function<AutomaticSettings()> settings_;
  std::function<void()> on_change_;
  AutomaticDrains drains_;
  std::optional<AutomaticDrain> drain_;
  Timer timer_{[this] { advance(); }};
};

}  // namespace detour::frr::reverse_metric
