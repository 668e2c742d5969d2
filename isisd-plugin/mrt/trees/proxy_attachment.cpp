// SPDX-License-Identifier: GPL-2.0-or-later
// Ranks the island's advertisers of each prefix against its border routers.
#include "mrt/trees/proxy_attachment.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "mrt/trees/size_limit.hpp"
#include "topology/distance_queue.hpp"

namespace detour::mrt {
namespace {

using topology::Arc;
using topology::Distance;
using topology::kNoNode;
using topology::kUnreachable;
using topology::MaxMetric;
using topology::NodeIndex;
using topology::Topology;

// Keeps the two best attachments that are on different routers.
void offer(RouterIds router_ids, std::array<Attachment, 2>& best, const Attachment& candidate) {
  const auto preference = [&](const Attachment& attachment) {
    // Adding one puts a router's own prefix, kNoNode, before any neighbour.
    return std::tuple(attachment.cost, router_ids.empty() ? 0 : router_ids[attachment.router],
                      attachment.router, attachment.island_neighbor + 1);
  };
  const auto beats = [&](const Attachment& a, const Attachment& b) {
    return !b.exists() || preference(a) < preference(b);
  };
  Attachment& rival = best[0].router == candidate.router ? best[0] : best[1];
  if (beats(candidate, rival)) {
    rival = candidate;
  }
  if (best[1].exists() && beats(best[1], best[0])) {
    std::swap(best[0], best[1]);
  }
}

// The island-marking SPF, with each proxy-node as a leaf behind its advertisers. It stops as soon
// as every path left has entered the island, which for most neighbours is after a few nodes.
class IslandMarking {
 public:
  IslandMarking(const Gadag& gadag, MaxMetric max_metric, RouterIds router_ids,
                std::span<ProxyNode> proxies)
      : gadag_(gadag),
        topology_(gadag.topology()),
        max_metric_(max_metric),
        router_ids_(router_ids),
        proxies_(proxies),
        leaves_(topology_.node_count()),
        marks_(topology_.node_count() + proxies.size()) {
    NodeIndex leaf = topology_.node_count();
    for (const ProxyNode& proxy : proxies) {
      if (std::any_of(proxy.advertisers.begin(), proxy.advertisers.end(),
                      [&](const Advertiser& a) { return !gadag.contains(a.router); })) {
        for (const Advertiser& advertiser : proxy.advertisers) {
          leaves_[advertiser.router].push_back({leaf, advertiser.metric});
        }
      }
      ++leaf;
    }
  }

  void attach_through(NodeIndex neighbor) {
    const std::array<Attachment, 2> borders = nearest_border_routers(neighbor);
    if (!borders[0].exists()) {
      return;
    }
    search(neighbor);
    for (const NodeIndex reached : reached_) {
      const Mark mark = std::exchange(marks_[reached], {});
      if (reached < topology_.node_count() || mark.hits_island) {
        continue;
      }
      for (const Attachment& border : borders) {
        if (border.exists()) {
          offer(router_ids_, proxies_[reached - topology_.node_count()].attachments,
                {border.router, neighbor, border.cost + mark.distance});
        }
      }
    }
    reached_.clear();
  }

 private:
  struct Mark {
    Distance distance = kUnreachable;
    bool hits_island = false;
  };

  // A pseudonode forwards nothing, so crossing one of the island's LANs does not enter the island.
  [[nodiscard]] bool is_island_router(NodeIndex node) const {
    return node < topology_.node_count() && gadag_.contains(node) && !topology_.is_pseudonode(node);
  }

  void count_work(std::size_t steps) {
    work_ += steps;
    enforce_limit(work_, kMaxMarkingWork, "steps for the prefixes beyond the island");
  }

  // Calls `visit` with the node and the metric of each usable link into `node`.
  template <typename Visitor>
  void for_each_inbound(NodeIndex node, Visitor visit) {
    count_work(topology_.arcs(node).size());
    for (const Arc& arc : topology_.arcs(node)) {
      if (arc.reverse != topology::kNoArc &&
          carries_traffic(topology_.arc(arc.reverse), max_metric_)) {
        visit(arc.to, Distance{topology_.arc(arc.reverse).metric});
      }
    }
  }

  std::array<Attachment, 2> nearest_border_routers(NodeIndex neighbor) {
    std::array<Attachment, 2> borders;
    const auto consider = [&](NodeIndex router, Distance cost) {
      if (is_island_router(router)) {
        offer(router_ids_, borders, {router, neighbor, cost});
      }
    };
    for_each_inbound(neighbor, [&](NodeIndex node, Distance last) {
      consider(node, last);
      if (topology_.is_pseudonode(node)) {
        for_each_inbound(node,
                         [&](NodeIndex member, Distance first) { consider(member, first + last); });
      }
    });
    return borders;
  }

  void search(NodeIndex start) {
    topology::DistanceQueue queue;
    Distance horizon = 0;  // No path outside the island is longer.
    const auto relax = [&](NodeIndex node, Distance distance, bool hit_island) {
      Mark& mark = marks_[node];
      const bool hits_island = hit_island || is_island_router(node);
      if (distance > mark.distance ||
          (distance == mark.distance && (mark.hits_island || !hits_island))) {
        return;
      }
      if (mark.distance == kUnreachable) {
        reached_.push_back(node);
      }
      mark = {distance, hits_island};
      horizon = hits_island ? horizon : std::max(horizon, distance);
      if (node < topology_.node_count()) {
        queue.push(distance, node);
      }
    };

    relax(start, 0, false);
    while (!queue.empty()) {
      const auto [distance, node] = queue.pop();
      const Mark mark = marks_[node];
      if (distance > horizon) {
        break;
      }
      if (distance != mark.distance) {
        continue;
      }
      count_work(leaves_[node].size() + topology_.arcs(node).size());
      for (const Arc& leaf : leaves_[node]) {
        relax(leaf.to, distance + leaf.metric, mark.hits_island);
      }
      for (const Arc& arc : topology_.arcs(node)) {
        if (!topology_.node(node).overloaded && carries_traffic(arc, max_metric_)) {
          relax(arc.to, distance + arc.metric, mark.hits_island);
        }
      }
    }
  }

  const Gadag& gadag_;
  const Topology& topology_;
  MaxMetric max_metric_;
  RouterIds router_ids_;
  std::span<ProxyNode> proxies_;
  std::vector<std::vector<Arc>> leaves_;
  std::vector<Mark> marks_;  // The nodes, then the proxy-nodes.
  std::vector<NodeIndex> reached_;
  std::size_t work_ = 0;
};

}  // namespace

const Attachment& ProxyNode::attachment(Colour colour) const {
  const bool first_is_blue = attachments[0].router < attachments[1].router;
  return !attachments[1].exists() || first_is_blue == (colour == Colour::kBlue) ? attachments[0]
                                                                                : attachments[1];
}

void attach_proxy_nodes(const Gadag& gadag, MaxMetric max_metric, RouterIds router_ids,
                        std::span<ProxyNode> proxies) {
  const Topology& topology = gadag.topology();
  for (ProxyNode& proxy : proxies) {
    for (const Advertiser& advertiser : proxy.advertisers) {
      if (gadag.contains(advertiser.router)) {
        offer(router_ids, proxy.attachments, {advertiser.router, kNoNode, advertiser.metric});
      }
    }
  }
  IslandMarking marking(gadag, max_metric, router_ids, proxies);
  for (const NodeIndex node : topology.node_indexes()) {
    if (!gadag.contains(node) && !topology.is_pseudonode(node)) {
      marking.attach_through(node);
    }
  }
}

}  // namespace detour::mrt
