// SPDX-License-Identifier: GPL-2.0-or-later
// A timer on the daemon's event loop that cannot outlive its owner.
#include "frr/support/timer.hpp"

#include <algorithm>

#include "frr/support/guard.hpp"

namespace detour::frr {

void Timer::start(std::chrono::milliseconds delay) {
  cancel();
  event_add_timer_msec(event_loop(), expire, this, std::max<long>(delay.count(), 0), &event_);
}

void Timer::cancel() {
  if (running()) {
    event_cancel(&event_);
  }
}

std::chrono::milliseconds Timer::remaining() const {
  return std::chrono::milliseconds(running() ? event_timer_remain_msec(event_) : 0);
}

void Timer::expire(detour_event* event) noexcept {
  try {
    static_cast<Timer*>(EVENT_ARG(event))->on_expiry_();
  } catch (...) {
    log_current_exception();
  }
}

}  // namespace detour::frr
