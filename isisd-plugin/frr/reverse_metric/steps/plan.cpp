// SPDX-License-Identifier: GPL-2.0-or-later
// One plan at a time for each instance. One that nobody asks for any more is dropped.
#include "frr/reverse_metric/steps/plan.hpp"

#include <algorithm>
#include <iterator>
#include <memory>
#include <set>

#include "frr/fast_reroute/drains.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/reverse_metric/proof/router.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/slice.hpp"
#include "topology/builder.hpp"

namespace detour::frr::reverse_metric {
namespace {

constexpr std::chrono::seconds kPatience{15};
// While its asker still asks, a plan is not dropped for another.
constexpr std::chrono::seconds kTurn{1};
constexpr std::size_t kMostRouterWays = 16;

topology::Topology without_router(const topology::Topology& topology, NodeId router) {
  std::vector<topology::ArcIndex> cut;
  if (const topology::NodeIndex node = topology.find(router); node != topology::kNoNode) {
    for (const topology::ArcIndex arc : topology.arc_indexes(node)) {
      cut.push_back(arc);
    }
  }
  return with_arcs_cut(topology, cut);
}

template <typename Set>
void add_difference(const Set& after, const Set& before, Set& into) {
  std::set_difference(after.begin(), after.end(), before.begin(), before.end(),
                      std::inserter(into, into.end()));
}

}  // namespace

bool Planner::prepare(isis_circuit* circuit) {
  if (started_ && circuit != circuit_ && Clock::now() < last_asked_ + kTurn) {
    return false;
  }
  last_asked_ = Clock::now();
  if (!started_ || circuit != circuit_) {
    start(circuit);
  }
  work();
  return work_.done();
}

Plan Planner::take() {
  Plan ready = std::move(plan_);
  drop();
  return ready;
}

void Planner::forget_circuit(const isis_circuit& circuit) {
  if (circuit_ == &circuit) {
    drop();
  }
}

void Planner::drop() {
  timer_.cancel();
  work_.cancel();
  search_.clear();
  plan_ = {};
  started_ = false;
  circuit_ = nullptr;
}

void Planner::work() {
  if (Clock::now() >= last_asked_ + kPatience) {
    drop();
  } else {
    timer_.start_at(run_slice(work_) ? last_asked_ + kPatience : Clock::now());
  }
}

void Planner::start(isis_circuit* circuit) {
  drop();
  circuit_ = circuit;
  started_ = true;
  for (const Plane& plane : planes_of(area_)) {
    work_.then([this, plane] { circuit_ != nullptr ? plan_link(plane) : plan_router(plane); });
  }
  work_.then([this] { plan_steps(); });
}

void Planner::plan_link(const Plane& plane) {
  if (neighbors_in(*circuit_, plane).empty()) {
    return;
  }
  Interface& interface = Interface::of(*circuit_);
  Survey survey;
  for (WayRound& round : find_ways_round(interface, plane, survey)) {
    plan_.way_round = plan_.way_round && round.way.exists();
    if (const auto objection = objection_to(area_, round)) {
      plan_.warnings.note(*objection);
    }
    plan_.ways.push_back(std::move(round));
  }
  if (is_dis(*circuit_, plane.level)) {
    if (const auto users = other_users_of_lan(*circuit_, plane, survey)) {
      plan_.warnings.note(*users);
    }
  }
  const auto applies = is_dis(*circuit_, plane.level) ? FarEnd::Applies::kYes
                                                      : interface.far_end(plane.level).applies();
  plan_.far_end = plan_.far_end.value_or(applies) == applies ? applies : FarEnd::Applies::kUnknown;
  const auto before = std::make_shared<const topology::Topology>(survey.topology(area_, plane));
  const auto after =
      std::make_shared<const topology::Topology>(without_link(interface, plane, survey));
  work_.then([this, before, after] { add_new_cuts(*before, *after); });
  work_.then([this, plane, before, after] {
    if (const auto count = fast_reroute::count_newly_exposed(area_, plane, *before, *after)) {
      plan_.newly_exposed = plan_.newly_exposed.value_or(0) + *count;
    }
  });
}

void Planner::plan_router(const Plane& plane) {
  Survey survey;
  check_dependants(area_, plane, survey, plan_.warnings);
  if (mrt::wants_fast_reroute(area_)) {
    plan_.warnings.note(
        "A drained router leaves the MRT island, so traffic to and from it loses fast reroute.");
  }
  const topology::Topology& before = survey.topology(area_, plane);
  plan_.way_round =
      plan_.way_round && find_stranded(before, own_id(area_), max_metric_of(area_)).empty();

  std::set<NodeId> neighbors;
  for (const isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    const std::vector<NodeId> some = neighbors_in(circuit, plane);
    neighbors.insert(some.begin(), some.end());
  }
  work_.then([this, plane, before, neighbors] {
    const topology::Topology after = without_router(before, own_id(area_));
    add_new_cuts(before, after);
    std::size_t listed = 0;
    for (auto from = neighbors.begin(); from != neighbors.end() && listed < kMostRouterWays;
         ++from) {
      const WaysRound ways(after, *from, max_metric_of(area_));
      for (auto to = std::next(from); to != neighbors.end() && listed++ < kMostRouterWays; ++to) {
        plan_.ways.push_back({plane, *to, ways.to(*to), {}});
      }
    }
  });
}

void Planner::add_new_cuts(const topology::Topology& before, const topology::Topology& after) {
  const topology::Cuts old_cuts = find_cuts(before, max_metric_of(area_));
  const topology::Cuts cuts = find_cuts(after, max_metric_of(area_));
  add_difference(cuts.nodes, old_cuts.nodes, plan_.new_cuts.nodes);
  add_difference(cuts.links, old_cuts.links, plan_.new_cuts.links);
}

void Planner::plan_steps() {
  Change change{{circuit_},
                {{.own = true}, Area::of(area_).offset(), Area::of(area_).full_offset()}};
  if (circuit_ != nullptr) {
    const Interface& interface = Interface::of(*circuit_);
    const int level = runs_level(*circuit_, 2) ? 2 : 1;
    const auto move =
        next_move(interface.in_effect(level), interface.wanted_with(level, Source::kDrain));
    change.move = move.value_or(Move{});
  }
  if (change.move.from == change.move.to) {
    return;
  }
  search_.ask(questions_about(area_, change), work_);
  work_.then(
      [this, move = change.move] { plan_.offsets = search_.loops().steps(move.from, move.to); });
}

}  // namespace detour::frr::reverse_metric
