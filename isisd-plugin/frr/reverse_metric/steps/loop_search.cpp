// SPDX-License-Identifier: GPL-2.0-or-later
// Each piece reads the database once, and keeps no pointer into it.
#include "frr/reverse_metric/steps/loop_search.hpp"

#include <algorithm>
#include <memory>

#include "frr/lsdb/reader.hpp"
#include "topology/builder.hpp"

namespace detour::frr::reverse_metric {
namespace {

using topology::ArcIndex;
using topology::kNoArc;
using topology::kNoNode;
using topology::NodeIndex;

ArcIndex find_arc(const topology::Topology& topology, NodeIndex from, NodeIndex to, Metric metric,
                  const std::vector<ArcIndex>& taken) {
  if (from == kNoNode || to == kNoNode) {
    return kNoArc;
  }
  const topology::IndexRange parallel = topology.arcs_between(from, to);
  for (const ArcIndex index : parallel) {
    if ((parallel.size() == 1 || topology.arc(index).metric == metric) &&
        std::find(taken.begin(), taken.end(), index) == taken.end()) {
      return index;
    }
  }
  return kNoArc;
}

LoopProblem with_entries_cut(const topology::Topology& topology,
                             const std::vector<RisingEntries>& rises) {
  LoopProblem problem;
  std::vector<ArcIndex> cut;
  for (const RisingEntries& entries : rises) {
    Rise rise{topology.find(entries.node), {}, entries.floor, entries.ceiling};
    for (const auto& [neighbor, metric, base] : entries.entries) {
      const NodeIndex head = topology.find(neighbor);
      if (const ArcIndex arc = find_arc(topology, rise.tail, head, metric, cut); arc != kNoArc) {
        cut.push_back(arc);
        rise.heads.push_back({head, base});
      }
    }
    if (!rise.heads.empty()) {
      problem.rises.push_back(std::move(rise));
    }
  }
  problem.topology = with_arcs_cut(topology, cut);
  return problem;
}

}  // namespace

void LoopSearch::ask(std::vector<LoopQuestion> questions, Work& work) {
  questions_ = std::move(questions);
  posed_.clear();
  work.for_each(questions_.size(),
                [this, &work](std::size_t index) { pose(questions_[index], work); });
  work.then([this, &work] { solve(work); });
}

void LoopSearch::pose(const LoopQuestion& question, Work& work) {
  const Plane plane = question.plane;
  LoopProblem& problem =
      posed_.emplace_back(with_entries_cut(read_topology(area_, plane), question.rises));
  problem.max_metric = max_metric_of(area_);
  const auto prefixes = std::make_shared<std::vector<topology::AdvertisedPrefix>>();
  work.then([this, plane, prefixes] { *prefixes = read_prefixes(area_, plane); });
  work.then([this, plane, prefixes, &problem] {
    problem.destinations = find_destinations(
        problem.topology, *prefixes,
        plane.level == 1 ? read_attached(area_, plane.mt_id) : std::vector<NodeId>());
    // IPv6 usually poses the same problem as IPv4.
    if (std::find(posed_.begin(), posed_.end() - 1, problem) != posed_.end() - 1) {
      posed_.pop_back();
    }
  });
}

void LoopSearch::solve(Work& work) {
  searched_ = !solved_ || posed_ != problems_;
  problems_ = std::exchange(posed_, {});
  if (searched_) {
    solved_ = false;
    loops_ = {};
    for (const LoopProblem& problem : problems_) {
      find_loops(problem, loops_, work);
    }
    work.then([this] { solved_ = true; });
  }
}

void LoopSearch::clear() {
  questions_ = {};
  posed_ = {};
  problems_ = {};
  solved_ = false;
}

}  // namespace detour::frr::reverse_metric
