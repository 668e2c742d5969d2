// SPDX-License-Identifier: GPL-2.0-or-later
// Hopcroft and Tarjan's depth-first search, without recursion.
#include "topology/cuts.hpp"

#include <algorithm>
#include <vector>

namespace detour::topology {
namespace {

class CutFinder {
 public:
  CutFinder(const Topology& topology, MaxMetric max_metric)
      : topology_(topology), max_metric_(max_metric), found_at_(topology.node_count()) {}

  Cuts find() && {
    for (const NodeIndex root : topology_.node_indexes()) {
      if (found_at_[root] == 0 && !topology_.node(root).overloaded) {
        search_from(root);
      }
    }
    return std::move(cuts_);
  }

 private:
  struct Visit {
    NodeIndex node;
    ArcIndex way_back;
    IndexRange arcs_left;
    NodeIndex earliest_reached;
    unsigned children = 0;
  };

  [[nodiscard]] bool is_usable(const Arc& arc) const {
    return arc.reverse != kNoArc && !topology_.node(arc.to).overloaded &&
           carries_traffic(arc, max_metric_) &&
           carries_traffic(topology_.arc(arc.reverse), max_metric_);
  }

  void enter(NodeIndex node, ArcIndex way_back) {
    found_at_[node] = ++found_;
    path_.push_back({node, way_back, topology_.arc_indexes(node), found_});
  }

  void search_from(NodeIndex root) {
    for (enter(root, kNoArc); !path_.empty();) {
      Visit& visit = path_.back();
      if (visit.arcs_left.size() == 0) {
        leave();
        continue;
      }
      const ArcIndex index = visit.arcs_left.first++;
      const Arc& arc = topology_.arc(index);
      if (index == visit.way_back || !is_usable(arc)) {
        continue;
      }
      if (found_at_[arc.to] == 0) {
        enter(arc.to, arc.reverse);
      } else {
        visit.earliest_reached = std::min(visit.earliest_reached, found_at_[arc.to]);
      }
    }
  }

  void leave() {
    const Visit child = path_.back();
    path_.pop_back();
    if (path_.empty()) {
      return;
    }
    Visit& parent = path_.back();
    parent.earliest_reached = std::min(parent.earliest_reached, child.earliest_reached);
    const NodeId parent_id = topology_.id(parent.node);
    const NodeId child_id = topology_.id(child.node);
    ++parent.children;
    if (path_.size() == 1 ? parent.children > 1
                          : child.earliest_reached >= found_at_[parent.node]) {
      cuts_.nodes.insert(parent_id);
    }
    if (child.earliest_reached > found_at_[parent.node]) {
      cuts_.links.insert(std::minmax(parent_id, child_id));
    }
  }

  const Topology& topology_;
  MaxMetric max_metric_;
  std::vector<NodeIndex> found_at_;
  NodeIndex found_ = 0;
  std::vector<Visit> path_;
  Cuts cuts_;
};

}  // namespace

Cuts find_cuts(const Topology& topology, MaxMetric max_metric) {
  return CutFinder(topology, max_metric).find();
}

}  // namespace detour::topology
