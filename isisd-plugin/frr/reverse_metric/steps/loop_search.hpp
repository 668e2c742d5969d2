// SPDX-License-Identifier: GPL-2.0-or-later
// Answers where a change can loop from the database, in pieces that isisd can run between.
#pragma once

#include <deque>
#include <vector>

#include "frr/reverse_metric/steps/change.hpp"
#include "reverse_metric/loop_finder.hpp"

namespace detour::frr::reverse_metric {

class LoopSearch {
 public:
  explicit LoopSearch(isis_area& area) : area_(area) {}

  // Queues the search. If the database gives the same problems as last time, that answer stands.
  void ask(std::vector<LoopQuestion> questions, Work& work);

  // Whole once the work is done.
  [[nodiscard]] const Loops& loops() const { return loops_; }
  [[nodiscard]] bool had_to_search() const { return searched_; }

  // Gives the memory back. No work may be left.
  void clear();

 private:
  void pose(const LoopQuestion& question, Work& work);
  void solve(Work& work);

  isis_area& area_;
  std::vector<LoopQuestion> questions_;
  std::deque<LoopProblem> posed_;
  std::deque<LoopProblem> problems_;
  Loops loops_;
  bool solved_ = false;
  bool searched_ = false;
};

}  // namespace detour::frr::reverse_metric
