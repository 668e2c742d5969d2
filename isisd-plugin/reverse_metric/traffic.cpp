// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps just the readings that span the last window.
#include "reverse_metric/traffic.hpp"

#include <algorithm>
#include <cmath>

namespace detour::reverse_metric {

void TrafficMeter::record(Time now, std::uint64_t total) {
  readings_.push_back({now, total});
  while (readings_.size() > 1 && readings_[1].time + kWindow <= now) {
    readings_.pop_front();
  }
}

bool TrafficMeter::covers_window() const {
  return !readings_.empty() && readings_.front().time + kWindow <= readings_.back().time;
}

std::uint64_t TrafficMeter::packets_per_second() const {
  if (readings_.empty()) {
    return 0;
  }
  const std::chrono::duration<double> span =
      std::max<Clock::duration>(readings_.back().time - readings_.front().time, kWindow);
  const auto packets = static_cast<double>(readings_.back().total - readings_.front().total);
  return static_cast<std::uint64_t>(std::ceil(packets / span.count()));
}

}  // namespace detour::reverse_metric
