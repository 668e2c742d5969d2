// SPDX-License-Identifier: GPL-2.0-or-later
// Takes an instance's offsets to what is wanted, in loop-free steps and one change at a time.
//
//   change       what is to move, and which entries that raises
//   loop_search  between which offsets that can loop
//   stagger      the changes that take no steps
//   plan         what a drain would do
#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "frr/reverse_metric/steps/stagger.hpp"

namespace detour::frr::reverse_metric {

// Of a change that is not yet wholly in effect.
struct Progress {
  enum class Wait : std::uint8_t { kTurn, kSearch, kOwnLsp, kFarEnd, kInterval };

  Wait wait = Wait::kTurn;
  unsigned step = 0;  // Those taken.
  unsigned steps = 1;
  std::chrono::seconds time_left{0};  // If no LSP is late.
};

class Stepper : public KeptFor<Stepper, isis_area> {
 public:
  explicit Stepper(isis_area& area) : area_(area), stagger_(area), search_(area) {}

  // Only as the Area publishes.
  void advance();
  void forget_circuit(const isis_circuit& circuit);
  void database_changed();

  // A null circuit stands for the router. Nothing unless it is being stepped, or waits to be.
  [[nodiscard]] std::optional<Progress> progress(const isis_circuit* circuit, int level) const;

 private:
  struct Sequence {
    Change change;
    Progress::Wait wait = Progress::Wait::kSearch;
    unsigned searches = 0;
    unsigned taken = 0;
    std::vector<Metric> rest{};
    // The offsets that some router may still be using.
    Metric lowest_held = 0;
    Metric highest_held = 0;
    Time wait_end{};
  };

  [[nodiscard]] std::vector<Change> gather(std::vector<Subject>& unstepped);
  void follow(Sequence& sequence, const Change* next);
  void await_database(Sequence& sequence);
  void start_search(Sequence& sequence, const Change& change);
  void continue_search(Sequence& sequence);
  void take(Sequence& sequence, Metric offset, bool as_step);
  void wake_by(Time time);

  isis_area& area_;
  Stagger stagger_;
  std::vector<Subject> queue_;  // In order of arrival.
  std::optional<Sequence> sequence_;
  LoopSearch search_;
  Work work_;
  std::optional<Time> wake_;
  Timer timer_{[this] { Area::of(area_).publish_soon(); }};
};

}  // namespace detour::frr::reverse_metric
