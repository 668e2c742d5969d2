// SPDX-License-Identifier: GPL-2.0-or-later
// Counts from the times of the changes, which all routers hear at nearly the same moment.
#include "mrt/forwarding/repairs/turns.hpp"

#include <algorithm>

namespace detour::mrt {
namespace {

using std::chrono::milliseconds;

// By then the trees' own hold has run out, and found its doubts.
constexpr milliseconds kAfterTheTrees{20};

}  // namespace

void Turns::note_change(Time now, milliseconds convergence_time) {
  holding_ = true;
  last_change_ = now;
  hold_end_ = now + convergence_time + kAfterTheTrees;
}

bool Turns::advance(Time now, bool in_doubt, milliseconds step) {
  if (holding_ && in_doubt && now >= hold_end_) {
    hold_end_ = std::max(hold_end_, last_change_ + kLongestDoubt);
  }
  if (!holding_ || now < hold_end_) {
    return false;
  }
  holding_ = false;
  step_ = std::max(step, kShortestStep);
  return true;
}

Time Turns::turn(int routers_ahead) const {
  return is_holding() ? Time::max() : hold_end_ + std::min(routers_ahead, kMostSteps) * step_;
}

}  // namespace detour::mrt
