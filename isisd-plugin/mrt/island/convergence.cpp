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

milliseconds time_until(Time deadline, Time now) {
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
  if (!state_.running) {
    begin(now);
  }
  const Time first_change = first_change_.value_or(now);
  first_change_ = first_change;
  last_change_ = now;
  converged_at_ = now + convergence_time;
  deadline_ = std::min(converged_at_, first_change + kMaxConvergenceTimes * convergence_time);
  return time_until(deadline_, now);
}

bool Hold::prolong(Time now, milliseconds quiet_time) {
  first_change_.reset();
  deadline_ = std::min(last_change_ + quiet_time, state_.began + kMaxQuietTimes * quiet_time);
  // Not past the end of a burst, where the doubt may be over.
  if (now < converged_at_) {
    deadline_ = std::min(deadline_, converged_at_);
  }
  return now < deadline_;
}

void Hold::end() {
  state_.running = false;
  first_change_.reset();
}

void Hold::resume_if_cut_short(Time now) {
  if (now < converged_at_) {
    begin(now);
    deadline_ = converged_at_;
  }
}

void Hold::begin(Time now) { state_ = {state_.count + 1, now, true}; }

std::optional<milliseconds> Hold::remaining(Time now) const {
  if (!state_.running) {
    return std::nullopt;
  }
  return time_until(deadline_, now);
}

}  // namespace detour::mrt
