// SPDX-License-Identifier: GPL-2.0-or-later
// A timer on the daemon's event loop that cannot outlive its owner.
#pragma once

#include <chrono>
#include <functional>
#include <utility>

#include "common/clock.hpp"
#include "frr/libfrr.hpp"

namespace detour::frr {

// Each module defines it for its daemon.
detour_event_loop* event_loop();

class Timer {
 public:
  // `on_expiry` must not destroy the timer.
  explicit Timer(std::function<void()> on_expiry) : on_expiry_(std::move(on_expiry)) {}
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  ~Timer() { cancel(); }

  // Replaces any earlier start. A delay of 0 fires once pending events have run.
  void start(std::chrono::milliseconds delay);
  void start_at(Time time) {
    start(std::chrono::ceil<std::chrono::milliseconds>(time - Clock::now()));
  }
  void cancel();
  [[nodiscard]] bool running() const { return event_ != nullptr; }
  [[nodiscard]] std::chrono::milliseconds remaining() const;

 private:
  static void expire(detour_event* event) noexcept;

  std::function<void()> on_expiry_;
  detour_event* event_ = nullptr;
};

}  // namespace detour::frr
