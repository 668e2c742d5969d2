// SPDX-License-Identifier: GPL-2.0-or-later
// The drains that start and end by themselves: a maintenance window, link-up and LDP sync.
#include "reverse_metric/automatic.hpp"

#include <algorithm>

namespace detour::reverse_metric {

void AutomaticDrains::link_came_up(Time now) {
  link_up_ = true;
  out_of_sync_since_ = now;
}

void AutomaticDrains::link_went_down() {
  link_up_ = false;
  first_adjacency_.reset();
  counting_link_up_ = false;
}

bool AutomaticDrains::adjacency_came_up(const AutomaticSettings& settings, Time now) {
  if (first_adjacency_) {
    return false;
  }
  first_adjacency_ = now;
  counting_link_up_ = settings.on_link_up.has_value();
  return true;
}

void AutomaticDrains::ldp_sync_was_configured(Time now) {
  out_of_sync_since_ = first_adjacency_ ? now + kLdpAnswerTime : now;
}

void AutomaticDrains::ldp_reported(bool in_sync, Time now) {
  if (in_sync) {
    out_of_sync_since_.reset();
  } else {
    out_of_sync_since_ = std::min(out_of_sync_since_.value_or(now), now);
  }
}

AutomaticDrains::Status AutomaticDrains::advance(const AutomaticSettings& settings, Time now) {
  Status status;
  const auto look_again_by = [&](Time time) {
    status.look_again = std::min(status.look_again.value_or(time), time);
  };
  for (const auto& drain :
       {advance_window(now), advance_link_up(settings, now), advance_ldp(settings, now)}) {
    if (!status.drain) {
      status.drain = drain;
    }
    if (drain && drain->end) {
      look_again_by(*drain->end);
    }
  }
  // The hold-down is isisd's own setting, and nothing tells us when it changes.
  if (settings.ldp_sync && first_adjacency_ && out_of_sync_since_) {
    look_again_by(now + kLdpAnswerTime);
  }
  return status;
}

std::optional<AutomaticDrain> AutomaticDrains::advance_window(Time now) {
  if (window_end_ && now < *window_end_) {
    return AutomaticDrain{Source::kDrain, window_end_};
  }
  window_end_.reset();
  return std::nullopt;
}

std::optional<AutomaticDrain> AutomaticDrains::advance_link_up(const AutomaticSettings& settings,
                                                               Time now) {
  if (link_up_ && settings.on_link_up) {
    if (!first_adjacency_) {
      return AutomaticDrain{Source::kLinkUp};
    }
    const Time end = *first_adjacency_ + *settings.on_link_up;
    if (counting_link_up_ && now < end) {
      return AutomaticDrain{Source::kLinkUp, end};
    }
  }
  counting_link_up_ = false;
  return std::nullopt;
}

std::optional<AutomaticDrain> AutomaticDrains::advance_ldp(const AutomaticSettings& settings,
                                                           Time now) {
  if (!link_up_ || !settings.ldp_sync || !out_of_sync_since_ || now < *out_of_sync_since_) {
    return std::nullopt;
  }
  if (!first_adjacency_ || !settings.ldp_hold_down) {
    return AutomaticDrain{Source::kLdpSync};
  }
  const Time end = std::max(*first_adjacency_, *out_of_sync_since_) + *settings.ldp_hold_down;
  if (now < end) {
    return AutomaticDrain{Source::kLdpSync, end};
  }
  out_of_sync_since_.reset();
  return std::nullopt;
}

}  // namespace detour::reverse_metric
