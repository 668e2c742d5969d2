// SPDX-License-Identifier: GPL-2.0-or-later
// Every event is followed by a look at what has started or run out.
#include "frr/reverse_metric/automatic.hpp"

#include <algorithm>

namespace detour::frr::reverse_metric {

std::optional<std::chrono::seconds> Automatic::time_left() const {
  if (!drain_ || !drain_->end) {
    return std::nullopt;
  }
  return std::chrono::ceil<std::chrono::seconds>(
      std::max(*drain_->end - Clock::now(), Clock::duration::zero()));
}

void Automatic::set_window(std::optional<Time> end) {
  if (end) {
    drains_.open_window(*end);
  } else {
    drains_.close_window();
  }
  advance();
}

void Automatic::link_changed(bool up) {
  if (up) {
    drains_.link_came_up(Clock::now());
  } else {
    drains_.link_went_down();
  }
  advance();
}

bool Automatic::adjacency_came_up() {
  const bool first = drains_.adjacency_came_up(settings_(), Clock::now());
  advance();
  return first;
}

void Automatic::ldp_sync_was_configured() {
  drains_.ldp_sync_was_configured(Clock::now());
  advance();
}

void Automatic::ldp_reported(bool in_sync) {
  drains_.ldp_reported(in_sync, Clock::now());
  advance();
}

void Automatic::advance() {
  const auto status = drains_.advance(settings_(), Clock::now());
  const std::optional<Source> before = source();
  drain_ = status.drain;
  if (source() != before) {
    on_change_();
  }
  if (status.look_again) {
    timer_.start_at(*status.look_again);
  } else {
    timer_.cancel();
  }
}

}  // namespace detour::frr::reverse_metric
