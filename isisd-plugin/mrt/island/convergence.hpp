// SPDX-License-Identifier: GPL-2.0-or-later
// Controlled convergence: our own time, the network's, and how long the old trees stay.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace detour::mrt {

struct ConvergenceBounds {
  std::chrono::milliseconds minimum{1000};
  std::chrono::milliseconds maximum{10000};

  bool operator==(const ConvergenceBounds&) const = default;
};

std::chrono::milliseconds network_convergence_time(std::uint8_t largest_advertised_ms,
                                                   const ConvergenceBounds& bounds);

// The value of `mrt convergence-time auto`. Every change floods an LSP, so it moves in coarse
// steps, rises at once, and falls only after many faster runs in a row.
class ConvergenceEstimate {
 public:
  static constexpr std::uint8_t kLowestStepMs = 10;
  static constexpr unsigned kRunsBeforeFalling = 16;

  // Takes the time of one route computation. True if the value to advertise changed.
  bool record(std::chrono::microseconds run);

  [[nodiscard]] std::uint8_t milliseconds() const { return advertised_ms_; }

 private:
  std::uint8_t advertised_ms_ = kLowestStepMs;
  unsigned faster_runs_ = 0;
  std::uint8_t worst_faster_run_ms_ = 0;
};

// When to compute new trees: one convergence time after the last change, but under constant churn
// no later than a few of them after the first.
class Hold {
 public:
  using Time = std::chrono::steady_clock::time_point;

  static constexpr int kMaxConvergenceTimes = 4;

  // Returns how long from `now` the old trees stay.
  std::chrono::milliseconds note_change(Time now, std::chrono::milliseconds convergence_time);
  void end() { first_change_.reset(); }

  // Nothing if no change is waiting.
  [[nodiscard]] std::optional<std::chrono::milliseconds> remaining(Time now) const;

 private:
  std::optional<Time> first_change_;
  Time deadline_;
};

}  // namespace detour::mrt
