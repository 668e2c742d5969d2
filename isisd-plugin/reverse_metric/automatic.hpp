// SPDX-License-Identifier: GPL-2.0-or-later
// The drains that start and end by themselves: a maintenance window, link-up and LDP sync.
#pragma once

#include <chrono>
#include <optional>

#include "common/clock.hpp"
#include "reverse_metric/config.hpp"
#include "reverse_metric/sending.hpp"

namespace detour::reverse_metric {

struct AutomaticSettings {
  std::optional<std::chrono::seconds> on_link_up{};
  bool ldp_sync = false;
  std::optional<std::chrono::seconds> ldp_hold_down{};
};

struct AutomaticDrain {
  Source source = Source::kDrain;
  // Unknown while the drain waits for an adjacency, or for LDP without a hold-down.
  std::optional<Time> end{};
};

// All three send the maximum offset. The link-up time and the hold-down run from the link's first
// adjacency, because no traffic can come before it.
class AutomaticDrains {
 public:
  // How long a running link is left alone while ldpd is asked about it.
  static constexpr std::chrono::seconds kLdpAnswerTime{1};

  void open_window(Time end) { window_end_ = end; }
  void close_window() { window_end_.reset(); }

  void link_came_up(Time now);
  void link_went_down();
  // True for the link's first.
  bool adjacency_came_up(const AutomaticSettings& settings, Time now);
  void ldp_sync_was_configured(Time now);
  void ldp_reported(bool in_sync, Time now);

  struct Status {
    std::optional<AutomaticDrain> drain;
    std::optional<Time> look_again;
  };
  // Ends what has run out. Of several drains, gives the first in the order of Source.
  Status advance(const AutomaticSettings& settings, Time now);

 private:
  std::optional<AutomaticDrain> advance_window(Time now);
  std::optional<AutomaticDrain> advance_link_up(const AutomaticSettings& settings, Time now);
  std::optional<AutomaticDrain> advance_ldp(const AutomaticSettings& settings, Time now);

  std::optional<Time> window_end_;
  bool link_up_ = false;
  std::optional<Time> first_adjacency_;
  bool counting_link_up_ = false;
  std::optional<Time> out_of_sync_since_;
};

}  // namespace detour::reverse_metric
