// SPDX-License-Identifier: GPL-2.0-or-later
// The damping of our convergence time, and the hold before a new computation.
#include "mrt/island/convergence.hpp"

#include <algorithm>

namespace detour::mrt {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kLargestOnTheWire{255};

// isisd sees a route as far as zebra; the kernel's share is taken to be as long again.
constexpr int kInstallationFactor = 2;

std::uint8_t step_for(std::chrono::microseconds run) {
  milliseconds step{ConvergenceEstimate::kLowestStepMs};
  while (step < kLargestOnTheWire && step / kInstallationFactor < run) {
    step *= 2;
  }
  return static_cast<std::uint8_t>(std::min(step, kLargestOnTheWire).count());
}

milliseconds time_until(Hold::Time deadline, Hold::Time now) {
  return std::max(std::chrono::ceil<milliseconds>(deadline - now), milliseconds::zero());
}

}  // namespace

milliseconds network_convergence_time(std::uint8_t largest_advertised_ms,
                                      const ConvergenceBounds& bounds) {
  return std::min(std::max(milliseconds(largest_advertised_ms), bounds.minimum), bounds.maximum);
}

bool ConvergenceEstimate::record(std::chrono::microseconds run) {
  std::uint8_t next_ms = step_for(run);
  if (next_ms < advertised_ms_) {
    worst_faster_run_ms_ = std::max(worst_faster_run_ms_, next_ms);
    if (++faster_runs_ < kRunsBeforeFalling) {
      return false;
    }
    next_ms = worst_faster_run_ms_;
  }
  const bool changed = next_ms != advertised_ms_;
  advertised_ms_ = next_ms;
  faster_runs_ = 0;
  worst_faster_run_ms_ = 0;
  return changed;
}

milliseconds Hold::note_change(Time now, milliseconds convergence_time) {
  const Time first_change = first_change_.value_or(now);
  first_change_ = first_change;
  deadline_ =
      std::min(now + convergence_time, first_change + kMaxConvergenceTimes * convergence_time);
  return time_until(deadline_, now);
}

std::optional<milliseconds> Hold::remaining(Time now) const {
  if (!first_change_) {
    return std::nullopt;
  }
  return time_until(deadline_, now);
}

}  // namespace detour::mrt
