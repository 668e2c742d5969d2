// SPDX-License-Identifier: GPL-2.0-or-later
// Turns readings of a packet counter into a rate, and into "nothing for a second".
#pragma once

#include <chrono>
#include <cstdint>
#include <deque>

#include "common/clock.hpp"

namespace detour::reverse_metric {

class TrafficMeter {
 public:
  static constexpr std::chrono::seconds kWindow{1};

  // `total` counts all packets so far.
  void record(Time now, std::uint64_t total);

  // The rest are as of the last reading.
  [[nodiscard]] bool covers_window() const;
  // Rounded up, so it is 0 only if no packet passed.
  [[nodiscard]] std::uint64_t packets_per_second() const;

 private:
  struct Reading {
    Time time;
    std::uint64_t total;
  };

  // From the last one that is a window old.
  std::deque<Reading> readings_;
};

}  // namespace detour::reverse_metric
