// SPDX-License-Identifier: GPL-2.0-or-later
// Going as far as is safe each time gives the fewest steps.
#include "reverse_metric/loops.hpp"

#include <algorithm>
#include <iterator>

namespace detour::reverse_metric {

void Loops::add(Metric low, Metric high) {
  if (first_unsafe_above(low) <= high) {
    return;
  }
  const auto added = high_by_low_.insert_or_assign(low, high).first;
  while (added != high_by_low_.begin() && std::prev(added)->second >= high) {
    high_by_low_.erase(std::prev(added));
  }
}

Metric Loops::first_unsafe_above(Metric offset) const {
  const auto found = high_by_low_.lower_bound(offset);
  return found != high_by_low_.end() ? found->second : kNever;
}

bool Loops::any_between(Metric one, Metric other) const {
  return first_unsafe_above(std::min(one, other)) <= std::max(one, other);
}

std::vector<Metric> Loops::steps(Metric from, Metric to) const {
  const Metric top = std::max(from, to);
  std::vector<Metric> offsets;
  for (Metric at = std::min(from, to);;) {
    // Only around links of metric 0 can a rise of 1 loop, and nothing avoids that.
    at = std::max(first_unsafe_above(at) - 1, at + 1);
    if (at >= top) {
      break;
    }
    offsets.push_back(at);
  }
  if (to < from) {
    std::reverse(offsets.begin(), offsets.end());
  }
  offsets.push_back(to);
  return offsets;
}

}  // namespace detour::reverse_metric
