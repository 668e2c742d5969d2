// SPDX-License-Identifier: GPL-2.0-or-later
// What a drain would do, worked out in the background and changing nothing.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "frr/reverse_metric/proof/findings.hpp"
#include "frr/reverse_metric/proof/ways_round.hpp"
#include "frr/reverse_metric/steps/loop_search.hpp"
#include "topology/cuts.hpp"

namespace detour::frr::reverse_metric {

struct Plan {
  bool way_round = true;
  // For a router, the first few ways between its neighbours.
  std::vector<WayRound> ways;
  // Those that `reverse-metric steps` takes or would take.
  std::vector<Metric> offsets;
  // Of a link.
  std::optional<FarEnd::Applies> far_end;
  // What is no single point of failure now, and would be.
  topology::Cuts new_cuts;
  // With fast reroute, for a link: this router's prefixes that would be left with no repair.
  std::optional<std::size_t> newly_exposed;
  Findings warnings;
};

class Planner : public KeptFor<Planner, isis_area> {
 public:
  explicit Planner(isis_area& area) : area_(area), search_(area) {}

  // For a link, or with null for the router. False until the plan is ready: ask again.
  bool prepare(isis_circuit* circuit);
  Plan take();
  void forget_circuit(const isis_circuit& circuit);

 private:
  void start(isis_circuit* circuit);
  void plan_link(const Plane& plane);
  void plan_router(const Plane& plane);
  void add_new_cuts(const topology::Topology& before, const topology::Topology& after);
  void plan_steps();
  void work();
  void drop();

  isis_area& area_;
  isis_circuit* circuit_ = nullptr;
  bool started_ = false;
  Plan plan_;
  Time last_asked_;
  LoopSearch search_;
  Work work_;
  Timer timer_{[this] { work(); }};
};

}  // namespace detour::frr::reverse_metric
