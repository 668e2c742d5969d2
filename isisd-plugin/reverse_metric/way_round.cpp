// SPDX-License-Identifier: GPL-2.0-or-later
// Each answer takes a few shortest-path searches.
#include "reverse_metric/way_round.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "topology/builder.hpp"

namespace detour::reverse_metric {
namespace {

using topology::Arc;
using topology::ArcIndex;
using topology::Distance;
using topology::kNoNode;
using topology::kUnreachable;
using topology::MaxMetric;
using topology::NodeIndex;
using topology::Topology;

const Arc& cheapest(const Topology& topology, NodeIndex from, NodeIndex to) {
  return topology.arc(topology.arcs_between(from, to).first);
}

// A neighbouring router, across a LAN if need be, with the metrics to and from it.
struct Adjacent {
  NodeIndex router;
  Distance outward;
  Distance inward;
};

std::vector<Adjacent> adjacent_routers(const Topology& topology, NodeIndex node,
                                       MaxMetric max_metric) {
  // Small enough to add up, and larger than any path.
  constexpr Distance kBlocked = Distance{1} << 60U;
  const auto cost = [&](NodeIndex from, NodeIndex to) {
    const Arc& arc = cheapest(topology, from, to);
    return carries_traffic(arc, max_metric) ? Distance{arc.metric} : kBlocked;
  };
  std::vector<Adjacent> found;
  NodeIndex last = kNoNode;
  for (const Arc& arc : topology.arcs(node)) {
    if (std::exchange(last, arc.to) == arc.to) {
      continue;
    }
    const Adjacent near{arc.to, cost(node, arc.to), cost(arc.to, node)};
    if (!topology.is_pseudonode(arc.to)) {
      found.push_back(near);
      continue;
    }
    for (const Arc& across : topology.arcs(arc.to)) {
      if (across.to != node) {
        found.push_back({across.to, near.outward + cost(arc.to, across.to),
                         near.inward + cost(across.to, arc.to)});
      }
    }
  }
  return found;
}

bool is_link_subnet(const topology::Prefix& prefix) {
  return prefix.ipv6 ? prefix.length >= 64 && prefix.length < 128
                     : prefix.length >= 16 && prefix.length < 32;
}

}  // namespace

WaysRound::WaysRound(const Topology& topology, NodeId self, MaxMetric max_metric)
    : topology_(topology), self_(topology.find(self)), max_metric_(max_metric) {
  if (self_ != kNoNode) {
    from_self_ = distances_from(topology_, self_, max_metric_);
    to_self_ = distances_to(topology_, self_, max_metric_);
  }
}

WaysRound::Way WaysRound::to(NodeId neighbor) const {
  Way way;
  const NodeIndex end = topology_.find(neighbor);
  if (self_ != kNoNode && end != kNoNode) {
    way.there = descend(end, false, way.hops);
    std::reverse(way.there.begin(), way.there.end());
    way.back = descend(end, true, way.hops);
  }
  return way;
}

std::vector<NodeId> WaysRound::descend(NodeIndex end, bool toward_self,
                                       std::vector<RouterPair>& hops) const {
  const std::vector<Distance>& distances = toward_self ? to_self_ : from_self_;
  if (distances[end] == kUnreachable) {
    return {};
  }
  std::map<NodeIndex, NodeIndex> reached_from{{end, kNoNode}};
  std::vector<NodeIndex> queue{end};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const NodeIndex node = queue[next];
    if (node == self_) {
      continue;
    }
    for (const auto& [router, outward, inward] : adjacent_routers(topology_, node, max_metric_)) {
      if (distances[router] != kUnreachable &&
          distances[router] + (toward_self ? outward : inward) == distances[node] &&
          (router == self_ || !topology_.node(router).overloaded)) {
        hops.emplace_back(topology_.id(node), topology_.id(router));
        if (reached_from.try_emplace(router, node).second) {
          queue.push_back(router);
        }
      }
    }
  }
  std::vector<NodeId> path;
  for (NodeIndex node = self_; node != kNoNode; node = reached_from.at(node)) {
    path.push_back(topology_.id(node));
  }
  std::reverse(path.begin(), path.end());
  return path;
}

std::optional<RouterPair> find_transit(const Topology& topology, NodeId node, MaxMetric max_metric,
                                       NodeId ignored) {
  const NodeIndex middle = topology.find(node);
  if (middle == kNoNode || topology.node(middle).overloaded) {
    return std::nullopt;
  }
  std::vector<Adjacent> around = adjacent_routers(topology, middle, max_metric);
  std::erase_if(around, [&](const Adjacent& one) { return topology.id(one.router) == ignored; });
  if (around.empty()) {
    return std::nullopt;
  }

  // A way through any one neighbour usually beats a drained node, and spares a search from each.
  const NodeIndex hub = around.front().router;
  const auto to_hub = distances_to(topology, hub, max_metric);
  const auto from_hub = distances_from(topology, hub, max_metric);
  for (const Adjacent& from : around) {
    std::vector<Distance> best;
    for (const Adjacent& to : around) {
      const Distance through = from.inward + to.outward;
      if (to.router == from.router ||
          (!topology.node(hub).overloaded && to_hub[from.router] < through &&
           from_hub[to.router] < through - to_hub[from.router])) {
        continue;
      }
      if (best.empty()) {
        best = distances_from(topology, from.router, max_metric);
      }
      if (best[to.router] == through) {
        return RouterPair{topology.id(from.router), topology.id(to.router)};
      }
    }
  }
  return std::nullopt;
}

std::vector<NodeId> find_stranded(const Topology& topology, NodeId router, MaxMetric max_metric) {
  const NodeIndex gone = topology.find(router);
  if (gone == kNoNode || topology.node(gone).overloaded) {
    return {};
  }
  std::vector<ArcIndex> own;
  for (const ArcIndex index : topology.arc_indexes(gone)) {
    own.push_back(index);
  }
  const Topology rest = with_arcs_cut(topology, own);

  std::vector<bool> placed(topology.node_count());
  std::vector<bool> largest_part(topology.node_count());
  std::size_t largest_size = 0;
  std::vector<Adjacent> around = adjacent_routers(topology, gone, max_metric);
  // From an overloaded router, a search would join parts that no path joins.
  std::erase_if(around, [&](const Adjacent& one) { return topology.node(one.router).overloaded; });
  for (const Adjacent& neighbor : around) {
    if (placed[neighbor.router]) {
      continue;
    }
    const auto from = distances_from(rest, neighbor.router, max_metric);
    const auto to = distances_to(rest, neighbor.router, max_metric);
    std::vector<bool> part(topology.node_count());
    std::size_t size = 0;
    for (const NodeIndex node : topology.node_indexes()) {
      if (from[node] != kUnreachable && to[node] != kUnreachable && !topology.is_pseudonode(node)) {
        part[node] = placed[node] = true;
        ++size;
      }
    }
    if (size > largest_size) {
      largest_size = size;
      largest_part = std::move(part);
    }
  }

  const auto reached = distances_from(topology, gone, max_metric);
  std::vector<NodeId> stranded;
  for (const NodeIndex node : topology.node_indexes()) {
    if (largest_size > 0 && node != gone && reached[node] != kUnreachable && !largest_part[node] &&
        !topology.is_pseudonode(node)) {
      stranded.push_back(topology.id(node));
    }
  }
  return stranded;
}

std::optional<NodeId> find_default_user(const Topology& topology, NodeId router,
                                        std::span<const NodeId> attached, MaxMetric max_metric) {
  const NodeIndex exit = topology.find(router);
  if (exit == kNoNode) {
    return std::nullopt;
  }
  std::vector<topology::Home> exits;
  for (const NodeId one : attached) {
    if (const NodeIndex node = topology.find(one); node != kNoNode) {
      exits.push_back({node});
    }
  }
  const auto to_any = distances_to(topology, exits, max_metric);
  const auto to_this = distances_to(topology, exit, max_metric);
  for (const NodeIndex node : topology.node_indexes()) {
    if (node != exit && !topology.is_pseudonode(node) && to_this[node] != kUnreachable &&
        to_this[node] == to_any[node]) {
      return topology.id(node);
    }
  }
  return std::nullopt;
}

FamilyEvidence find_family_evidence(std::span<const RouterPair> hops, RouterPair drained,
                                    std::span<const topology::AdvertisedPrefix> prefixes,
                                    bool ipv6) {
  std::map<NodeId, std::set<topology::Prefix>> subnets{{drained.first, {}}, {drained.second, {}}};
  for (const auto& [from, to] : hops) {
    subnets.try_emplace(from);
    subnets.try_emplace(to);
  }
  for (const auto& [prefix, metric, router] : prefixes) {
    if (const auto found = subnets.find(router); found != subnets.end() && is_link_subnet(prefix)) {
      found->second.insert(prefix);
    }
  }
  const auto share_subnet = [&](const RouterPair& ends, bool of_ipv6) {
    const auto& near = subnets.at(ends.first);
    const auto& far = subnets.at(ends.second);
    return std::any_of(near.begin(), near.end(), [&](const topology::Prefix& prefix) {
      return prefix.ipv6 == of_ipv6 && far.contains(prefix);
    });
  };

  FamilyEvidence evidence;
  bool links_are_numbered = share_subnet(drained, ipv6);
  for (const RouterPair& hop : hops) {
    // This router knows what runs on its own links.
    const bool own = hop.first == drained.first || hop.second == drained.first;
    if (share_subnet(hop, ipv6)) {
      links_are_numbered = true;
    } else if (!own) {
      evidence.complete = false;
      if (!evidence.suspect && share_subnet(hop, !ipv6)) {
        evidence.suspect = hop;
      }
    }
  }
  if (!links_are_numbered) {
    evidence.suspect.reset();
  }
  return evidence;
}

}  // namespace detour::reverse_metric
