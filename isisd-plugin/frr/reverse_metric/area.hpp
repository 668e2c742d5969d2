// SPDX-License-Identifier: GPL-2.0-or-later
// One instance's Reverse Metric: its configuration and its router drain.
#pragma once

#include <chrono>
#include <optional>
#include <utility>

#include "frr/reverse_metric/automatic.hpp"
#include "frr/support/registry.hpp"

namespace detour::frr::reverse_metric {

// Why LSPs may be out of date. Each cause has its own claim to skip lsp-gen-interval.
struct Causes {
  bool local = false;
  bool local_step = false;
  bool received = false;
  bool received_step = false;
};

class Area : public KeptFor<Area, isis_area> {
 public:
  // Runs from the event loop, once for all the changes of one turn.
  static inline void (*publish)(isis_area&) = nullptr;

  explicit Area(isis_area& area);

  void configure(const AreaConfig& config);
  [[nodiscard]] const AreaConfig& config() const { return config_; }

  void publish_soon();
  Causes take_causes() { return std::exchange(causes_, {}); }

  void drain_for(std::chrono::seconds duration, bool hurried);
  void read_window();
  void adjacency_came_up() { automatic_.adjacency_came_up(); }

  // "config", "drain" or "startup"; null if no router drain is wanted.
  [[nodiscard]] const char* drain_source() const;
  [[nodiscard]] std::optional<std::chrono::seconds> drain_time_left() const;
  [[nodiscard]] Metric full_offset() const;
  [[nodiscard]] Metric wanted_offset() const;
  // The drain was typed with `now`, and has yet to take effect.
  [[nodiscard]] bool is_hurried() const { return hurried_; }

  // What own entries get now.
  [[nodiscard]] Metric offset() const { return offset_; }
  void set_offset(Metric offset, bool as_step);

 private:
  [[nodiscard]] bool is_drained_for_good() const;
  void changed();

  isis_area& area_;
  AreaConfig config_;
  Causes causes_;
  Metric offset_ = 0;
  bool hurried_ = false;
  Timer publish_timer_{[this] { publish(area_); }};
  // To it, the instance's start is a link's coming up.
  Automatic automatic_{
      [this] { return AutomaticSettings{.on_link_up = config_.router_drain_on_startup}; },
      [this] { changed(); }};
};

}  // namespace detour::frr::reverse_metric
