// SPDX-License-Identifier: GPL-2.0-or-later
// Numbering of next hops, and memoised unions of their sets.
#include "mrt/trees/hop_table.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "mrt/trees/size_limit.hpp"

namespace detour::mrt {

using topology::ArcIndex;
using topology::NodeIndex;

HopTable::HopTable(const topology::Topology& topology, NodeIndex source)
    : topology_(&topology), source_(source) {
  for (const ArcIndex arc : topology.arc_indexes(source)) {
    hops_.push_back({arc, topology.arc(arc).to});
  }
  for (const HopIndex attachment : topology::IndexRange{0, size()}) {
    const Hop hop = hops_[attachment];
    if (topology.is_pseudonode(hop.neighbor)) {
      lans_.push_back({attachment, hop.neighbor, size()});
      for (const topology::Arc& member : topology.arcs(hop.neighbor)) {
        hops_.push_back({hop.arc, member.to});
      }
      enforce_limit(size(), kMaxLinks, "neighbors of one router");
    }
  }
}

NextHop HopTable::describe(HopIndex index) const {
  const Hop& hop = hops_[index];
  const topology::Arc& arc = topology_->arc(hop.arc);
  return {.neighbor = topology_->id(hop.neighbor),
          .lan = arc.to == hop.neighbor ? topology::NodeId{} : topology_->id(arc.to),
          .metric = arc.metric,
          .arc = hop.arc};
}

// Parallel links have consecutive numbers, or for a LAN, consecutive runs of them.
HopIndex HopTable::beside(HopIndex index, ArcIndex arc) const {
  const NodeIndex far_end = topology_->arc(arc).to;
  const HopIndex run =
      topology_->is_pseudonode(far_end) ? topology_->arc_indexes(far_end).size() : 1;
  return index + (arc - hops_[index].arc) * run;
}

std::vector<HopIndex> HopTable::cheapest_to(NodeIndex neighbor) const {
  std::vector<HopIndex> cheapest;
  for (const HopIndex hop : topology::IndexRange{0, size()}) {
    if (hops_[hop].neighbor != neighbor) {
      continue;
    }
    if (!cheapest.empty() && cost(hop) < cost(cheapest.front())) {
      cheapest.clear();
    }
    if (cheapest.empty() || cost(hop) == cost(cheapest.front())) {
      cheapest.push_back(hop);
    }
  }
  return cheapest;
}

topology::Metric HopTable::cost(HopIndex index) const {
  const Hop& hop = hops_[index];
  const topology::Arc& arc = topology_->arc(hop.arc);
  if (arc.to == hop.neighbor) {
    return arc.metric;
  }
  return arc.metric + topology_->arc(topology_->arcs_between(arc.to, hop.neighbor).first).metric;
}

HopSets::HopSets(HopIndex hop_count) : first_(hop_count + 2), members_(hop_count) {
  std::iota(first_.begin() + 1, first_.end(), 0);
  std::iota(members_.begin(), members_.end(), 0);
}

bool HopSets::contains(Id set, HopIndex hop) const {
  const std::span<const HopIndex> hops = members(set);
  return std::binary_search(hops.begin(), hops.end(), hop);
}

HopSets::Id HopSets::add(std::span<const HopIndex> hops) {
  if (hops.size() <= 1) {
    return hops.empty() ? kEmpty : only(hops.front());
  }
  members_.insert(members_.end(), hops.begin(), hops.end());
  first_.push_back(static_cast<std::uint32_t>(members_.size()));
  return static_cast<Id>(first_.size() - 2);
}

HopSets::Id HopSets::unite_distinct(Id a, Id b) {
  const Id older = std::min(a, b);
  const Id newer = std::max(a, b);
  const auto [known, is_new] = unions_.try_emplace((std::uint64_t{older} << 32U) | newer, kEmpty);
  Id& result = known->second;
  if (!is_new) {
    return result;
  }
  const std::span<const HopIndex> left = members(older);
  const std::span<const HopIndex> right = members(newer);
  merged_.clear();
  std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(merged_));
  merge_work_ += merged_.size();
  enforce_limit(merge_work_, kMaxNextHops, "members of equal-cost next-hop sets");
  if (merged_.size() == left.size()) {
    result = older;
  } else if (merged_.size() == right.size()) {
    result = newer;
  } else {
    result = add(merged_);
  }
  return result;
}

}  // namespace detour::mrt
