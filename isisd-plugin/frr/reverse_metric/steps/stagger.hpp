// SPDX-License-Identifier: GPL-2.0-or-later
// Makes a change without steps: at once, or one direction after the other if it can loop.
//
// An unpatched router runs SPF on the first of two LSPs that come together, and waits spf-interval
// for the second, while its neighbours may have acted on both. Sent apart, each is acted on at
// once.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "frr/reverse_metric/steps/loop_search.hpp"

namespace detour::frr::reverse_metric {

class Stagger {
 public:
  explicit Stagger(isis_area& area) : area_(area), search_(area) {}

  // Takes every interface that changes this way now, and gives the time to call again.
  std::optional<Time> advance(const std::vector<Subject>& subjects);

 private:
  struct Waiting {
    Time until;
    bool asked = false;
  };

  void start(const Subject& subject);
  void search();

  isis_area& area_;
  std::map<Subject, Waiting> waiting_;
  std::optional<Change> asking_;
  LoopSearch search_;
  Work work_;
};

}  // namespace detour::frr::reverse_metric
