// SPDX-License-Identifier: GPL-2.0-or-later
// Of the product it asks only each router's repair and exits, and its next hops on the trees.
#include "core/fast_reroute/repair_judge.hpp"

#include <algorithm>

#include "core/mrt/forwarding/own_links.hpp"

namespace detour::mrt::test {
namespace {

using topology::kNoNode;
using topology::Prefix;

constexpr std::uint32_t kFirstOwnPrefix = 1'000'000;

using Homes = std::map<NodeIndex, topology::Metric>;

struct Fault {
  NodeIndex source;
  int interface;     // -1 if the router fails.
  ArcIndex arc;      // The source's.
  NodeIndex router;  // kNoNode if the link fails.
};

class RepairJudge {
 public:
  explicit RepairJudge(const Network& network) : judge_(network), topology_(judge_.topology()) {
    for (const auto& [prefix, metric, home] : network.prefixes) {
      auto& known = homes_[prefix].try_emplace(topology_.find(home), metric).first->second;
      known = std::min(known, metric);
    }
    const RepairTable::TunnelEnds ends{wire::IpAddress{}, wire::IpAddress{}};
    for (const auto& [source, unused] : judge_.answers()) {
      ColourPaths::Inputs own = inputs_of(network, topology_.id(source));
      const HopTable& hops = own.trees->next_hops().hop_table();
      for (const HopIndex hop : topology::IndexRange{0, hops.size()}) {
        if (const auto link = own.bindings[hop]) {
          links_[source].emplace(*own.bindings.find(*link), hops[hop].arc);
        }
      }
      ProxyTable prefixes = attach_prefixes(*own.trees, network.prefixes, {});
      attachments_ = prefixes;
      tables_.try_emplace(source, RepairTable::Inputs{std::make_shared<const Avoidance>(own.trees),
                                                      own.bindings, std::move(prefixes),
                                                      std::vector(topology_.node_count(), ends)});
    }
  }

  std::vector<RepairCase> all_cases() {
    std::vector<RepairCase> cases;
    for (const auto& [source, table] : tables_) {
      for (const ProxyTable::Entry& entry : attachments_.entries) {
        const auto hops = primaries(source, entry.prefix);
        for (const OrdinaryHop& hop : hops->primaries) {
          const LinkId link = hop.gateway.link;
          const ArcIndex arc = arc_of(source, link);
          cases.push_back(judge(entry, hops, {source, link.interface, arc, kNoNode}));
          cases.push_back(
              judge(entry, hops, {source, -1, topology::kNoArc, topology_.find(link.neighbor)}));
        }
      }
    }
    return cases;
  }

 private:
  struct ById {
    bool operator()(const mrt::Link& a, const mrt::Link& b) const { return a.id < b.id; }
  };

  ArcIndex arc_of(NodeIndex source, LinkId id) { return links_[source].at({id, {}, {}}); }

  [[nodiscard]] std::uint64_t distance(NodeIndex from, const Prefix& prefix,
                                       bool in_transit) const {
    std::uint64_t least = Judge::kFar;
    for (const auto& [home, metric] : homes_.at(prefix)) {
      if (home == from || !in_transit || !topology_.node(from).overloaded) {
        least = std::min(least, judge_.distance(from, home) + metric);
      }
    }
    return least;
  }

  std::shared_ptr<const OrdinaryHops> primaries(NodeIndex source, const Prefix& prefix) {
    OrdinaryHops hops;
    const std::uint64_t least = distance(source, prefix, false);
    for (const auto& [link, arc] : links_[source]) {
      if (!homes_[prefix].contains(source) && least < Judge::kFar &&
          *link.metric + distance(topology_.find(link.id.neighbor), prefix, true) == least) {
        hops.primaries.push_back({{link.id, *link.ipv4_gateway}});
      }
    }
    return std::make_shared<const OrdinaryHops>(std::move(hops));
  }

  [[nodiscard]] bool survives(LinkId link, const Fault& fault) const {
    return link.interface != fault.interface && topology_.find(link.neighbor) != fault.router;
  }

  // Whether every shortest path from a router to the prefix keeps clear of another.
  [[nodiscard]] bool keeps_clear(NodeIndex from, const Prefix& prefix, NodeIndex other) const {
    return from != other && (homes_.at(prefix).contains(from) ||
                             distance(from, prefix, true) <
                                 judge_.distance(from, other) + distance(other, prefix, true));
  }

  // With no further repair on the way.
  [[nodiscard]] bool hands_over(const std::vector<Gateway>& gateways, const Prefix& prefix,
                                const Fault& fault, bool at_source) const {
    return !gateways.empty() &&
           std::all_of(gateways.begin(), gateways.end(), [&](const Gateway& one) {
             const NodeIndex next = topology_.find(one.link.neighbor);
             return (!at_source || survives(one.link, fault)) &&
                    keeps_clear(next, prefix, fault.source) &&
                    (fault.router == kNoNode || keeps_clear(next, prefix, fault.router));
           });
  }

  bool delivers(const Repair& repair, const Prefix& prefix, const Fault& fault) {
    if (repair.kind != RepairKind::kTunnel) {
      return hands_over(repair.neighbors, prefix, fault, true);
    }
    const NodeIndex end = topology_.find(repair.router);
    const Walk walk = judge_.walk(fault.source, end, repair.colour);
    if (walk.loops || walk.ends != std::set{end} || walk.arcs.contains(fault.arc) ||
        walk.nodes.contains(fault.router)) {
      return false;
    }
    return homes_[prefix].contains(end) ||
           hands_over(tables_.at(end).find(prefix, primaries(end, prefix))->exits, prefix, fault,
                      false);
  }

  const std::vector<bool>& reached(const Fault& fault) {
    std::vector<bool>& seen = reached_[{fault.source, fault.arc, fault.router}];
    std::vector<NodeIndex> pending(seen.empty() ? 1 : 0, fault.source);
    seen.resize(topology_.node_count());
    while (!pending.empty()) {
      const NodeIndex node = pending.back();
      pending.pop_back();
      for (const ArcIndex arc : topology_.arc_indexes(node)) {
        const NodeIndex next = topology_.arc(arc).to;
        if (arc != fault.arc && next != fault.router && !seen[next]) {
          seen[next] = true;
          pending.insert(pending.end(), topology_.node(next).overloaded ? 0 : 1, next);
        }
      }
    }
    return seen;
  }

  RepairCase judge(const ProxyTable::Entry& entry, const std::shared_ptr<const OrdinaryHops>& hops,
                   const Fault& fault) {
    const Prefix& prefix = entry.prefix;
    RepairCase one{topology_.id(fault.source), prefix, fault.router != kNoNode};
    one.crosses_lan =
        std::any_of(hops->primaries.begin(), hops->primaries.end(), [&](const auto& hop) {
          return topology_.is_pseudonode(topology_.arc(arc_of(fault.source, hop.gateway.link)).to);
        });
    const auto repair = tables_.at(fault.source).find(prefix, hops);
    const bool has_other =
        std::any_of(hops->primaries.begin(), hops->primaries.end(),
                    [&](const auto& hop) { return survives(hop.gateway.link, fault); });
    one.is_claimed = repair->protects == Protects::kNode ||
                     repair->protects == (one.of_router ? Protects::kNeighbor : Protects::kLink);
    one.is_delivered = has_other || delivers(*repair, prefix, fault);
    one.has_lfa =
        has_other || std::any_of(links_[fault.source].begin(), links_[fault.source].end(),
                                 [&](const auto& link) {
                                   return hands_over({{link.first.id, {}}}, prefix, fault, true);
                                 });
    for (const auto& [home, metric] : homes_[prefix]) {
      one.has_path = one.has_path || reached(fault)[home];
    }
    for (const Attachment& end : attachments_.proxies[entry.proxy].attachments) {
      const bool is_known_safe = end.island_neighbor == kNoNode ||
                                 (end.router != fault.source &&
                                  (!one.of_router || judge_.island().has_node[fault.router]));
      one.has_island_path =
          one.has_island_path ||
          (!one.is_delivered && end.exists() && is_known_safe &&
           judge_.island_connects(fault.source, end.router, {fault.router, fault.arc}));
    }
    one.has_island_path = one.has_island_path || one.is_delivered;
    return one;
  }

  Judge judge_;
  const Topology& topology_;
  std::map<Prefix, Homes> homes_;
  std::map<NodeIndex, std::map<mrt::Link, ArcIndex, ById>> links_;
  std::map<NodeIndex, RepairTable> tables_;
  ProxyTable attachments_;
  std::map<std::tuple<NodeIndex, ArcIndex, NodeIndex>, std::vector<bool>> reached_;
};

}  // namespace

std::vector<RepairCase> judge_repairs(Network network) {
  const auto topology = network.topology();
  for (const NodeIndex node : topology->node_indexes()) {
    if (!topology->is_pseudonode(node)) {
      network.prefixes.push_back({numbered_prefix(kFirstOwnPrefix + node), 0, topology->id(node)});
    }
  }
  return RepairJudge(network).all_cases();
}

}  // namespace detour::mrt::test
