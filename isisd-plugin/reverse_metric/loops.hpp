// SPDX-License-Identifier: GPL-2.0-or-later
// The ranges of offsets that a change must not jump over, and the fewest steps through them.
#pragma once

#include <map>
#include <vector>

#include "reverse_metric/config.hpp"

namespace detour::reverse_metric {

class Loops {
 public:
  static constexpr Metric kNever = topology::kCutMetric;

  // Packets can loop while one router knows an offset of at most `low`, and another one of at least
  // `high`.
  void add(Metric low, Metric high);

  // The least offset that can loop with this one.
  [[nodiscard]] Metric first_unsafe_above(Metric offset) const;
  // In either order.
  [[nodiscard]] bool any_between(Metric one, Metric other) const;
  // Up or down. The last is `to`.
  [[nodiscard]] std::vector<Metric> steps(Metric from, Metric to) const;

 private:
  // No range holds another, so the values rise with the keys.
  std::map<Metric, Metric> high_by_low_;
};

}  // namespace detour::reverse_metric
