// SPDX-License-Identifier: GPL-2.0-or-later
// The last failures of this router's own links, and what became of the routes over each.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/clock.hpp"
#include "fast_reroute/repair.hpp"

namespace detour::fast_reroute {

enum class FailureCause : std::uint8_t { kCarrier, kBfd, kAdjacency };

// "carrier"
const char* name_of(FailureCause cause);

// What one pass over the routes has found for a lost link.
struct Casualties {
  std::size_t newly_affected = 0;
  std::size_t newly_unrepaired = 0;
  bool is_in_use = false;  // Some route has yet to leave it.
};

struct Failure {
  LinkId link;
  std::string interface;
  FailureCause cause = FailureCause::kAdjacency;
  std::chrono::system_clock::time_point date;
  Time began;

  std::size_t prefixes = 0;
  std::size_t unrepaired = 0;
  std::optional<Time> ended = {};

  [[nodiscard]] std::size_t repaired() const { return prefixes - unrepaired; }
  [[nodiscard]] std::chrono::milliseconds duration(Time now) const {
    return std::chrono::ceil<std::chrono::milliseconds>(ended.value_or(now) - began);
  }
};

// In UTC: "2026-12-21T05:19:41.250Z".
std::string date_of(const Failure& failure);

class History {
 public:
  static constexpr std::size_t kKept = 100;

  // A link that fails again before its routes have left it is still the same failure.
  void begin(Failure failure);
  // Returns those that are now over. One that no route had used is forgotten.
  std::vector<Failure> note(const std::map<LinkId, Casualties>& casualties, Time now);

  // The oldest first.
  [[nodiscard]] const std::deque<Failure>& all() const { return failures_; }

 private:
  std::deque<Failure> failures_;
};

}  // namespace detour::fast_reroute
