// SPDX-License-Identifier: GPL-2.0-or-later
// Which routers and links qualify, which of them the computing router reaches, and who is root.
#include "mrt/island/island.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace detour::mrt {
namespace {

using topology::Arc;
using topology::ArcIndex;
using topology::IndexRange;
using topology::kNoArc;
using topology::kNoNode;
using topology::Metric;
using topology::NodeIndex;
using topology::Topology;

// The negated priority and the router ID, so that the greatest is the best.
using RootClaim = std::pair<int, std::uint32_t>;

// Until the search reaches it, this is the standing of a node that qualifies.
constexpr Standing kCandidate = Standing::kNoEligibleLink;

Standing why_without_profile(const Advertisement& advertisement, IslandKey key) {
  if (!advertisement.has_m_bit(key.topology)) {
    return Standing::kNoMBit;
  }
  for (const Ignored& ignored : advertisement.ignored) {
    const auto* bad = std::get_if<BadProfile>(&ignored);
    if (bad != nullptr && IslandKey{bad->profile.topology, bad->profile.profile} == key) {
      return bad->verdict.fault == ProfileFault::kRepeated ? Standing::kConflictingProfiles
                                                           : Standing::kConflictingMtIds;
    }
  }
  return Standing::kOtherProfile;
}

class IslandFinder {
 public:
  IslandFinder(const Topology& topology, IslandKey key)
      : topology_(topology),
        key_(key),
        claims_(topology.node_count()),
        barred_nodes_(topology.node_count()),
        barred_arcs_(topology.arc_count()) {
    island_.graph.has_node.resize(topology.node_count());
    island_.graph.has_arc.resize(topology.arc_count());
    island_.standings.resize(topology.node_count(), Standing::kNoMBit);
  }

  // Both lists are in order of ID.
  void judge_nodes(const Advertisements& advertisements) {
    std::size_t next = 0;
    for (const NodeIndex node : topology_.node_indexes()) {
      while (next < advertisements.size() && advertisements.router(next) < topology_.id(node)) {
        ++next;
      }
      if (topology_.is_pseudonode(node)) {
        island_.standings[node] = kCandidate;
      } else if (next < advertisements.size() &&
                 advertisements.router(next) == topology_.id(node)) {
        judge_router(node, advertisements[next]);
      }
    }
  }

  Membership grow_from(NodeIndex self) && {
    if (self == kNoNode || island_.standings[self] != kCandidate) {
      std::replace(island_.standings.begin(), island_.standings.end(), kCandidate,
                   Standing::kNoIsland);
      return std::move(island_);
    }
    std::vector<NodeIndex> members;
    members.reserve(topology_.node_count());
    admit(self, members);
    for (std::size_t next = 0; next < members.size(); ++next) {
      for (const ArcIndex index : topology_.arc_indexes(members[next])) {
        const NodeIndex neighbor = topology_.arc(index).to;
        const Standing standing = island_.standings[neighbor];
        if ((standing != kCandidate && standing != Standing::kMember) || !is_eligible(index)) {
          continue;
        }
        island_.graph.has_arc[index] = true;
        if (standing == kCandidate) {
          admit(neighbor, members);
        }
      }
    }
    return std::move(island_);
  }

 private:
  void judge_router(NodeIndex node, const Advertisement& advertisement) {
    const wire::MrtProfile* profile = advertisement.find_profile(key_.topology, key_.profile);
    if (profile == nullptr) {
      island_.standings[node] = why_without_profile(advertisement, key_);
    } else {
      island_.standings[node] =
          topology_.node(node).overloaded ? Standing::kOverloaded : kCandidate;
      claims_[node] = {-profile->priority, advertisement.router_id};
    }
    for (const wire::IneligibleLink& link : advertisement.ineligible_links) {
      if (link.topology == key_.topology) {
        bar(node, link);
      }
    }
  }

  void bar(NodeIndex node, const wire::IneligibleLink& link) {
    const NodeIndex neighbor = topology_.find({link.neighbor});
    if (neighbor == kNoNode) {
      return;
    }
    const IndexRange parallel = topology_.arcs_between(node, neighbor);
    bool named_any = false;
    bool told_apart = link.metric.has_value();
    for (const ArcIndex index : parallel) {
      const Arc& arc = topology_.arc(index);
      if (link.metric.value_or(arc.metric) == arc.metric) {
        named_any = true;
        // Only an equal metric tells which of the neighbour's entries is the same link.
        told_apart = told_apart && (arc.reverse == kNoArc || far_metric(arc) == arc.metric);
      }
    }
    if (!named_any) {
      return;
    }
    if (topology_.is_pseudonode(neighbor)) {
      barred_nodes_[neighbor] = true;
      return;
    }
    for (const ArcIndex index : parallel) {
      const Arc& arc = topology_.arc(index);
      if (arc.reverse != kNoArc &&
          (!told_apart || arc.metric == link.metric || far_metric(arc) == link.metric)) {
        barred_arcs_[index] = true;
        barred_arcs_[arc.reverse] = true;
      }
    }
  }

  [[nodiscard]] Metric far_metric(const Arc& arc) const {
    return topology_.arc(arc.reverse).metric;
  }

  [[nodiscard]] bool is_eligible(ArcIndex index) const {
    const Arc& arc = topology_.arc(index);
    return arc.reverse != kNoArc && !barred_arcs_[index] && !barred_nodes_[arc.to] &&
           arc.metric < kDrainedMetric && far_metric(arc) < kDrainedMetric;
  }

  void admit(NodeIndex node, std::vector<NodeIndex>& members) {
    members.push_back(node);
    island_.standings[node] = Standing::kMember;
    island_.graph.has_node[node] = true;
    NodeIndex& root = island_.graph.root;
    if (!topology_.is_pseudonode(node) && (root == kNoNode || rank(node) > rank(root))) {
      root = node;
    }
  }

  // Indexes are in order of system ID.
  [[nodiscard]] std::pair<RootClaim, NodeIndex> rank(NodeIndex node) const {
    return {claims_[node], node};
  }

  const Topology& topology_;
  IslandKey key_;
  Membership island_;
  std::vector<RootClaim> claims_;
  std::vector<bool> barred_nodes_;
  std::vector<bool> barred_arcs_;
};

}  // namespace

const char* explain(Standing standing) {
  constexpr std::array kWords = {"member",
                                 "no M-bit",
                                 "another profile",
                                 "conflicting MT-IDs",
                                 "conflicting profiles",
                                 "overloaded",
                                 "no eligible link",
                                 "this router is in no island"};
  return kWords.at(static_cast<std::size_t>(standing));
}

Membership find_island(const Topology& topology, const Advertisements& advertisements,
                       IslandKey key, NodeIndex self) {
  IslandFinder finder(topology, key);
  finder.judge_nodes(advertisements);
  return std::move(finder).grow_from(self);
}

}  // namespace detour::mrt
