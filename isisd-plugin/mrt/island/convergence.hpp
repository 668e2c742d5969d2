// SPDX-License-Identifier: GPL-2.0-or-later
// Controlled convergence: our own time, the network's, and how long the old trees stay.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "common/clock.hpp"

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
  static constexpr int kMaxConvergenceTimes = 4;
  static constexpr int kMaxQuietTimes = 3;

  struct State {
    std::uint64_t count = 0;  // Of the holds that have begun.
    Time began = {};          // The last one.
    bool running = false;
  };

  // Returns how long from `now` the old trees stay.
  std::chrono::milliseconds note_change(Time now, std::chrono::milliseconds convergence_time);
  // Goes on until there has been no change for `quiet_time`, or for a few of those in all. False if
  // that is past. A further change ends it one convergence time later, as ever.
  bool prolong(Time now, std::chrono::milliseconds quiet_time);
  void end();
  // After a hold that churn cut short, runs another for the rest of the last change's time.
  void resume_if_cut_short(Time now);

  [[nodiscard]] const State& state() const { return state_; }
  // Nothing if no change is waiting.
  [[nodiscard]] std::optional<std::chrono::milliseconds> remaining(Time now) const;

 private:
  void begin(Time now);

  State state_;
  std::optional<Time> first_change_;
  Time last_change_;
  Time converged_at_;
  Time deadline_;
};

}  // namespace detour::mrt
