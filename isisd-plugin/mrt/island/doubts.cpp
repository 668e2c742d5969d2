// SPDX-License-Identifier: GPL-2.0-or-later
// Compares each link of the island in effect with what its two ends now say of it.
#include "mrt/island/doubts.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace detour::mrt {
namespace {

using topology::ArcIndex;
using topology::IndexRange;
using topology::kNoArc;
using topology::kNoNode;
using topology::NodeId;
using topology::NodeIndex;
using topology::OneWayEntry;
using topology::Topology;

IndexRange arcs_between(const Topology& topology, NodeIndex from, NodeIndex to) {
  return from != kNoNode && to != kNoNode ? topology.arcs_between(from, to) : IndexRange{};
}

std::uint32_t count_two_way(const Topology& topology, IndexRange arcs) {
  std::uint32_t count = 0;
  for (const ArcIndex arc : arcs) {
    count += topology.arc(arc).reverse != kNoArc ? 1 : 0;
  }
  return count;
}

// What has become of the links from a node to one of its neighbours in the island.
struct Fate {
  NodeIndex neighbor = kNoNode;  // In the old topology.
  bool joined = false;           // One at least is two-way.
  bool lost = false;             // One at least no longer is,
  bool unnoticed = false;        // and the node still lists it.
};

class Comparison {
 public:
  Comparison(IslandView before, IslandView now, std::span<const OneWayEntry> lapsed)
      : before_(before), now_(now), lapsed_(lapsed) {
    successors_.reserve(before.topology.node_count());
    for (const NodeIndex node : before.topology.node_indexes()) {
      successors_.push_back(now.topology.find(before.topology.id(node)));
    }
  }

  [[nodiscard]] bool suspects_router(NodeIndex router) const {
    int neighbors = 0;
    bool unnoticed = false;
    for (const Fate& fate : fates_of(router)) {
      // With parallel links, it is not known which one is left.
      neighbors += fate.joined ? (fate.unnoticed ? 2 : 1) : 0;
      unnoticed = unnoticed || fate.unnoticed || is_behind_as_dis(router, fate.neighbor);
    }
    return unnoticed && neighbors >= 2 && stays(router);
  }

  [[nodiscard]] bool suspects_lan(NodeIndex lan) const {
    std::vector<Fate> members = fates_of(lan);
    const auto is_whole = [](const Fate& fate) { return !fate.lost; };
    if (std::all_of(members.begin(), members.end(), is_whole)) {
      return false;
    }
    std::erase_if(members, [&](const Fate& fate) { return is_dead(fate.neighbor, lan); });
    // A new DIS is no sign of life: it is also elected when the old one's hold time ends first.
    const std::size_t together = most_together(members, lan);
    const auto leaves = [&](const Fate& fate) { return !stays(fate.neighbor); };
    const bool splits = std::any_of(members.begin(), members.end(), leaves);
    return members.size() >= 2 && together < members.size() && (together >= 2 || splits);
  }

 private:
  [[nodiscard]] std::vector<Fate> fates_of(NodeIndex node) const {
    const Topology& old = before_.topology;
    std::vector<Fate> fates;
    for (const ArcIndex arc : old.arc_indexes(node)) {
      const NodeIndex neighbor = old.arc(arc).to;
      if (!before_.graph.has_arc[arc] || (!fates.empty() && fates.back().neighbor == neighbor)) {
        continue;
      }
      const IndexRange listed =
          arcs_between(now_.topology, successors_[node], successors_[neighbor]);
      const std::uint32_t left = count_two_way(now_.topology, listed);
      const bool lost = left < count_two_way(old, old.arcs_between(node, neighbor));
      fates.push_back({neighbor, left > 0, lost,
                       lost && (listed.size() > left ||
                                std::binary_search(lapsed_.begin(), lapsed_.end(),
                                                   OneWayEntry{old.id(node), old.id(neighbor)}))});
    }
    return fates;
  }

  [[nodiscard]] bool is_behind_as_dis(NodeIndex router, NodeIndex neighbor) const {
    if (before_.topology.id(neighbor).router() != before_.topology.id(router)) {
      return false;
    }
    const std::vector<Fate> members = fates_of(neighbor);
    return std::any_of(members.begin(), members.end(),
                       [](const Fate& fate) { return fate.unnoticed; });
  }

  // How many of the members share the LAN's pseudonode, or one that is new.
  [[nodiscard]] std::size_t most_together(std::span<const Fate> members, NodeIndex lan) const {
    std::map<NodeIndex, std::set<NodeIndex>> attached;
    std::size_t most = 0;
    for (const Fate& member : members) {
      for (const topology::Arc& arc : now_.topology.arcs(successors_[member.neighbor])) {
        const NodeId id = now_.topology.id(arc.to);
        const NodeIndex old = before_.topology.find(id);
        if (id.is_pseudonode() && (old == lan || old == kNoNode || !before_.graph.has_node[old])) {
          attached[arc.to].insert(member.neighbor);
          most = std::max(most, attached[arc.to].size());
        }
      }
    }
    return most;
  }

  [[nodiscard]] bool stays(NodeIndex node) const {
    return successors_[node] != kNoNode && now_.graph.has_node[successors_[node]];
  }

  // Its neighbours off the LAN have all dropped it, so that it, and not the LAN, has failed.
  [[nodiscard]] bool is_dead(NodeIndex router, NodeIndex lan) const {
    if (successors_[router] == kNoNode) {
      return true;
    }
    const auto links = now_.topology.arcs(successors_[router]);
    const auto [first, limit] = std::equal_range(
        lapsed_.begin(), lapsed_.end(), OneWayEntry{before_.topology.id(router), {}},
        [](const OneWayEntry& a, const OneWayEntry& b) { return a.from < b.from; });
    return std::all_of(links.begin(), links.end(),
                       [&](const auto& arc) { return arc.to == successors_[lan]; }) &&
           std::any_of(first, limit, [&](const auto& entry) {
             return entry.to != before_.topology.id(lan) && now_.topology.find(entry.to) != kNoNode;
           });
  }

  IslandView before_;
  IslandView now_;
  std::span<const OneWayEntry> lapsed_;
  std::vector<NodeIndex> successors_;  // Each old node's new index.
};

}  // namespace

std::vector<OneWayEntry> find_lapsed(const Topology& before, std::span<const OneWayEntry> lapsed,
                                     std::span<const OneWayEntry> one_way) {
  std::vector<OneWayEntry> found;
  for (const OneWayEntry& entry : one_way) {
    if (std::binary_search(lapsed.begin(), lapsed.end(), entry) ||
        arcs_between(before, before.find(entry.from), before.find(entry.to)).size() > 0) {
      found.push_back(entry);
    }
  }
  return found;
}

std::vector<NodeId> find_suspects(IslandView before, IslandView now,
                                  std::span<const OneWayEntry> lapsed) {
  const Comparison comparison(before, now, lapsed);
  std::vector<NodeId> suspects;
  for (const NodeIndex node : before.topology.node_indexes()) {
    if (before.graph.has_node[node] &&
        (before.topology.is_pseudonode(node) ? comparison.suspects_lan(node)
                                             : comparison.suspects_router(node))) {
      suspects.push_back(before.topology.id(node));
    }
  }
  return suspects;
}

}  // namespace detour::mrt
