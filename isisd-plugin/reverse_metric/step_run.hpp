// SPDX-License-Identifier: GPL-2.0-or-later
// Tells a neighbour's loop-free steps from an offset that flaps.
#pragma once

#include <chrono>
#include <utility>

#include "common/clock.hpp"
#include "reverse_metric/config.hpp"

namespace detour::reverse_metric {

class StepRun {
 public:
  // Just under the shortest interval that `reverse-metric steps` takes.
  static constexpr std::chrono::milliseconds kShortestPause{90};

  // Records a change. True if it goes the same way as the one before, after a pause.
  bool continues(Metric before, Metric after, Time now) {
    const int direction = static_cast<int>(after > before) - static_cast<int>(after < before);
    const bool paused = now >= std::exchange(last_change_, now) + kShortestPause;
    return std::exchange(direction_, direction) == direction && direction != 0 && paused;
  }

 private:
  int direction_ = 0;
  Time last_change_;
};

}  // namespace detour::reverse_metric
