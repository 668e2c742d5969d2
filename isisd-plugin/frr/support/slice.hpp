// SPDX-License-Identifier: GPL-2.0-or-later
// Runs long work a little at a time, between isisd's own events.
#pragma once

#include <chrono>
#include <ctime>

#include "common/work.hpp"

namespace detour::frr {

// True if the work is done. It counts processor time, so that a small job ends in its first slice
// however busy the machine is.
inline bool run_slice(Work& work) {
  constexpr std::chrono::milliseconds kSlice{10};
  const auto processor_time = [] {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
  };
  const auto end = processor_time() + kSlice;
  while (!work.advance() && processor_time() < end) {
  }
  return work.done();
}

}  // namespace detour::frr
