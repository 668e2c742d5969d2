// SPDX-License-Identifier: GPL-2.0-or-later
// Counts from the times of the changes, which all routers hear at nearly the same moment.
#include "fast_reroute/turns.hpp"

#include <algorithm>
#include <utility>

#include "topology/reach.hpp"

namespace detour::fast_reroute {

using std::chrono::milliseconds;

Picture::Picture(const topology::Topology& topology, std::vector<topology::OneWayEntry> entries,
                 topology::NodeId self) {
  const topology::NodeIndex source = topology.find(self);
  if (source == topology::kNoNode) {
    return;
  }
  const std::vector<bool> reached = topology::reachable_from(topology, source);
  for (const topology::NodeIndex node : topology.node_indexes()) {
    if (reached[node] && !topology.is_pseudonode(node)) {
      routers.push_back(topology.id(node));
    }
  }
  std::erase_if(entries, [&](const auto& entry) { return !reached[topology.find(entry.from)]; });
  std::sort(entries.begin(), entries.end());
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  one_way = std::move(entries);
}

bool Picture::has(topology::NodeId router) const {
  return std::binary_search(routers.begin(), routers.end(), router);
}

// Nobody sends through a router that was alone, and it should be ready before anybody does.
bool is_in_doubt(const Picture& before, const Picture& now) {
  const auto has_more = [](const auto& old, const auto& current) {
    return !std::includes(old.begin(), old.end(), current.begin(), current.end());
  };
  return before.routers.size() > 1 &&
         (has_more(before.routers, now.routers) || has_more(before.one_way, now.one_way));
}

void Turns::note_change(Time now, milliseconds convergence_time) {
  holding_ = true;
  last_change_ = now;
  hold_end_ = now + convergence_time;
}

bool Turns::advance(Time now, bool in_doubt, milliseconds step) {
  if (holding_ && in_doubt && now >= hold_end_) {
    hold_end_ = std::max(hold_end_, last_change_ + kLongestDoubt);
  }
  if (!holding_ || now < hold_end_) {
    return false;
  }
  holding_ = false;
  step_ = std::max(step, kShortestStep);
  return true;
}

Time Turns::turn(int routers_ahead) const {
  return is_holding() ? Time::max() : hold_end_ + std::min(routers_ahead, kMostSteps) * step_;
}

}  // namespace detour::fast_reroute
