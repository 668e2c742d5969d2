// SPDX-License-Identifier: GPL-2.0-or-later
// Limits how often something may happen.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>

#include "common/clock.hpp"

namespace detour {

// At most `Limit` times in any minute.
template <std::size_t Limit>
class Budget {
 public:
  static constexpr std::chrono::seconds kPeriod{60};

  Budget() { free_from_.fill(Time::min()); }

  [[nodiscard]] Time next_free() const { return free_from_[oldest_]; }
  [[nodiscard]] bool allows(Time now) const { return next_free() <= now; }

  bool spend(Time now) {
    if (!allows(now)) {
      return false;
    }
    free_from_[oldest_] = now + kPeriod;
    oldest_ = (oldest_ + 1) % Limit;
    return true;
  }

 private:
  std::array<Time, Limit> free_from_;
  std::size_t oldest_ = 0;
};

}  // namespace detour
