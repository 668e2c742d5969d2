// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps the island in effect for as long as the database leaves a failure or a return in doubt.
#include "mrt/island/tracker.hpp"

#include <algorithm>
#include <utility>

#include "mrt/island/notice.hpp"
#include "topology/reach.hpp"

namespace detour::mrt {

using std::chrono::milliseconds;
using topology::kNoNode;
using topology::NodeIndex;

Tracker::Outcome Tracker::end_hold(Time now, Reading reading,
                                   const Advertisements& advertisements) {
  const NodeIndex self = reading.topology.find(reading.self);
  IslandGraph graph = find_island(reading.topology, advertisements, key_, self).graph;
  const IslandView next{reading.topology, graph};
  auto lapsed = find_lapsed(*topology_, lapsed_, reading.one_way);

  const IslandNotice old_notice = notice_of(view(), advertisements, key_);
  const IslandNotice new_notice = notice_of(next, advertisements, key_);
  const milliseconds notice = std::max(old_notice.longest, new_notice.longest);
  patient_ = notice > milliseconds::zero() && !old_notice.lacking && !new_notice.lacking;
  if (is_alone()) {
    last_alone_ = now;
  }
  if (patient_ && hold_.prolong(now, find_doubts(now, next, lapsed, notice))) {
    return Outcome::kInDoubt;
  }

  in_doubt_.clear();
  hold_.end();
  if (patient_) {
    hold_.resume_if_cut_short(now);
  }
  lapsed_ = std::move(lapsed);
  if (reading.topology == *topology_ && graph == graph_ && self == self_) {
    return Outcome::kUnchanged;
  }
  topology_ = std::make_shared<const topology::Topology>(std::move(reading.topology));
  graph_ = std::move(graph);
  self_ = self;
  reachable_.clear();
  return Outcome::kChanged;
}

// Returns for how long the database must have been quiet.
milliseconds Tracker::find_doubts(Time now, IslandView next,
                                  std::span<const topology::OneWayEntry> lapsed,
                                  milliseconds notice) {
  in_doubt_ = find_suspects(view(), next, lapsed);
  if (!in_doubt_.empty()) {
    return notice;
  }
  // A router that returns shows its old LSP, or a new one, before it has a database to compute
  // trees from. It does not wait itself, so that it is ready when the others move.
  const milliseconds return_time = notice / kNoticePerReturnTime;
  if (now >= last_alone_ + return_time) {
    for (const NodeIndex node : next.topology.node_indexes()) {
      if (next.graph.has_node[node] && !next.topology.is_pseudonode(node) &&
          !reaches(next.topology.id(node))) {
        in_doubt_.push_back(next.topology.id(node));
      }
    }
  }
  return in_doubt_.empty() ? milliseconds::zero() : return_time;
}

bool Tracker::is_alone() const {
  for (const NodeIndex node : topology_->node_indexes()) {
    if (graph_.has_node[node] && node != self_ && !topology_->is_pseudonode(node)) {
      return false;
    }
  }
  return true;
}

bool Tracker::reaches(topology::NodeId node) const {
  const NodeIndex index = topology_->find(node);
  if (index == kNoNode || self_ == kNoNode) {
    return false;
  }
  if (graph_.has_node[index]) {
    return true;
  }
  if (reachable_.empty()) {
    reachable_ = topology::reachable_from(*topology_, self_);
  }
  return reachable_[index];
}

}  // namespace detour::mrt
