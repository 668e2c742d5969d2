// SPDX-License-Identifier: GPL-2.0-or-later
// Tries each place where the prefix is attached, and keeps the repair that protects the most.
#include "fast_reroute/repair_table.hpp"

#include <algorithm>
#include <utility>

namespace detour::fast_reroute {
namespace {

using topology::Distance;
using topology::kNoNode;
using topology::kUnreachable;
using topology::NodeIndex;

// What the route has without the trees.
Repair own_protection(const OrdinaryHops& hops, RepairKind otherwise) {
  if (!hops.backups.empty()) {
    return {RepairKind::kLfa, protection(true, hops.backups_avoid_neighbor)};
  }
  const Cover spread = by_equal_cost(hops, otherwise);
  return {spread.kind, spread.protects};
}

Distance distance_to(const ProxyNode& proxy, const std::vector<Distance>& distances) {
  Distance least = kUnreachable;
  for (const Advertiser& home : proxy.advertisers) {
    if (distances[home.router] != kUnreachable) {
      least = std::min(least, distances[home.router] + home.metric);
    }
  }
  return least;
}

}  // namespace

std::shared_ptr<const Repair> repair_without_trees(const OrdinaryHops& hops, RepairKind cause) {
  return std::make_shared<const Repair>(own_protection(hops, cause));
}

RepairTable::RepairTable(Inputs inputs)
    : in_(std::move(inputs)), answers_(in_.prefixes.proxies.size()) {
  for (const HopIndex hop : topology::IndexRange{0, trees().next_hops().hop_table().size()}) {
    if (const std::optional<LinkId> link = in_.bindings[hop]) {
      hop_of_.emplace(*link, hop);
    }
  }
}

std::shared_ptr<const Repair> RepairTable::find(const topology::Prefix& prefix,
                                                const std::shared_ptr<const OrdinaryHops>& hops) {
  const auto& entries = in_.prefixes.entries;
  const auto entry = std::partition_point(entries.begin(), entries.end(),
                                          [&](const auto& one) { return one.prefix < prefix; });
  if (entry == entries.end() || entry->prefix != prefix) {
    return repair_without_trees(*hops, RepairKind::kNoTrees);
  }
  Answer& answer = answers_[entry->proxy];
  if (answer.hops != hops) {
    answer = {hops,
              std::make_shared<const Repair>(choose(in_.prefixes.proxies[entry->proxy], *hops))};
  }
  return answer.repair;
}

std::optional<RepairTable::Exposure> RepairTable::exposure_of(const OrdinaryHops& hops) const {
  Exposure exposure;
  for (const OrdinaryHop& hop : hops.primaries) {
    const auto found = hop_of_.find(hop.gateway.link);
    if (found == hop_of_.end()) {
      return std::nullopt;
    }
    exposure.hops.push_back(found->second);
  }
  if (share_interface(hops)) {
    exposure.interface = hops.primaries.front().gateway.link.interface;
  }
  if (share_neighbor(hops)) {
    exposure.neighbor = trees().next_hops().hop_table()[exposure.hops.front()].neighbor;
  }
  return exposure;
}

Repair RepairTable::choose(const ProxyNode& proxy, const OrdinaryHops& hops) {
  // isisd has a route to its own subnets too, which zebra does not use.
  if (std::any_of(proxy.advertisers.begin(), proxy.advertisers.end(),
                  [&](const Advertiser& home) { return home.router == trees().source(); })) {
    return {RepairKind::kOwnPrefix};
  }
  const std::optional<Exposure> exposure = exposure_of(hops);
  const RepairKind if_none =
      proxy.attachments[0].exists() ? RepairKind::kNoOtherPath : RepairKind::kNotAttached;
  Repair best = own_protection(hops, exposure ? if_none : RepairKind::kNoTrees);
  const auto offer = [&](Repair candidate) {
    // FRR's own backup gives way only to one that protects the next router too.
    if (candidate.protects > best.protects ||
        (best.kind == RepairKind::kNoOtherPath && candidate.kind == RepairKind::kNoTunnelEnd)) {
      best = std::move(candidate);
    }
  };
  if (exposure) {
    // Beyond the island, a way that does not start at the next router may well avoid it.
    std::array ends = proxy.attachments;
    if (ends[1].exists() && ends[0].island_neighbor == exposure->neighbor &&
        exposure->neighbor != kNoNode) {
      std::swap(ends[0], ends[1]);
    }
    const Repair own = best;
    for (const Attachment& end : ends) {
      if (end.exists() && best.protects != Protects::kNode) {
        offer(through(end, *exposure));
      }
    }
    for (const Advertiser& home : proxy.advertisers) {
      if (best.protects != Protects::kNode && proxy.advertisers.size() > ends.size() &&
          trees().gadag().contains(home.router)) {
        offer(through({home.router}, *exposure));
      }
    }
    for (const HopIndex hop : exposure->hops) {
      if (best.protects < Protects::kLink) {
        offer(straight_to(trees().next_hops().hop_table()[hop].neighbor, *exposure));
      }
    }
    if (own.kind == RepairKind::kLfa && exposure->neighbor != kNoNode &&
        backups_avoid(exposure->neighbor, proxy, hops)) {
      best = {RepairKind::kLfa, Protects::kNode};
    }
  }
  for (const Attachment& end : proxy.attachments) {
    if (end.router == trees().source() && end.island_neighbor != kNoNode && in_.has_exits) {
      best.exits = gateways_to(end.island_neighbor, std::nullopt);
    }
  }
  return best;
}

Repair RepairTable::through(const Attachment& end, const Exposure& exposure) const {
  const bool leaves = end.island_neighbor != kNoNode;
  if (end.router == trees().source()) {
    return leaves ? straight_to(end.island_neighbor, exposure) : Repair{RepairKind::kNoOtherPath};
  }
  ColourSet avoid_link = ColourSet::kBoth;
  ColourSet avoid_neighbor = ColourSet::kBoth;
  for (const HopIndex hop : exposure.hops) {
    const Alternate alternate = in_.avoidance->toward(end.router, hop);
    avoid_link = exposure.interface ? avoid_link & alternate.avoids_link : avoid_link;
    if (exposure.neighbor != kNoNode) {
      avoid_neighbor = avoid_neighbor & alternate.avoids_neighbor;
    }
  }
  // All that is known of the path beyond the island is that it does not come back.
  if (leaves && exposure.neighbor != kNoNode && !trees().gadag().contains(exposure.neighbor)) {
    avoid_neighbor = ColourSet::kNone;
  }

  Repair best{RepairKind::kNoOtherPath};
  const topology::NodeId router = trees().topology().id(end.router);
  for (const Colour colour : kColours) {
    const Protects protects =
        protection(includes(avoid_link, colour), includes(avoid_neighbor, colour));
    const std::optional<wire::IpAddress>& address = in_.ends[end.router][colour];
    if (protects > best.protects && address && (!leaves || in_.has_exits)) {
      best = {RepairKind::kTunnel, protects, router, colour, *address};
    } else if (protects > best.protects && best.kind != RepairKind::kTunnel) {
      best = {RepairKind::kNoTunnelEnd, Protects::kNothing, router};
    }
  }
  return best;
}

// To a neighbour that needs no tunnel: one whose paths avoid the island, or the next router itself.
Repair RepairTable::straight_to(NodeIndex neighbor, const Exposure& exposure) const {
  const bool avoids_neighbor =
      exposure.neighbor == kNoNode ||
      (neighbor != exposure.neighbor && trees().gadag().contains(exposure.neighbor));
  std::vector<Gateway> gateways = gateways_to(neighbor, exposure.interface);
  const bool avoids_link = !gateways.empty();
  if (!avoids_link) {
    gateways = gateways_to(neighbor, std::nullopt);
  }
  if (gateways.empty()) {
    return {RepairKind::kNoOtherPath};
  }
  return {.kind = RepairKind::kNeighbor,
          .protects = protection(avoids_link, avoids_neighbor),
          .neighbors = std::move(gateways)};
}

// Over the cheapest links that are left.
std::vector<Gateway> RepairTable::gateways_to(NodeIndex neighbor,
                                              std::optional<int> avoided) const {
  const topology::NodeId id = trees().topology().id(neighbor);
  std::vector<Gateway> gateways;
  topology::Metric least = topology::kMaxLinkMetric;
  for (auto one = hop_of_.lower_bound({id}); one != hop_of_.end() && one->first.neighbor == id;
       ++one) {
    const Link* link = in_.bindings.find(one->first);
    if (link == nullptr || link->id.interface == avoided || !link->metric ||
        *link->metric > least) {
      continue;
    }
    if (const auto& address = in_.ipv6 ? link->ipv6_gateway : link->ipv4_gateway) {
      if (std::exchange(least, *link->metric) > *link->metric) {
        gateways.clear();
      }
      gateways.push_back({link->id, *address});
    }
  }
  return gateways;
}

// RFC 5286, inequality 3.
bool RepairTable::backups_avoid(NodeIndex failed, const ProxyNode& proxy,
                                const OrdinaryHops& hops) {
  const Distance from_failed = distance_to(proxy, distances_from(failed));
  return std::all_of(hops.backups.begin(), hops.backups.end(), [&](const OrdinaryHop& backup) {
    const NodeIndex neighbor = trees().topology().find(backup.gateway.link.neighbor);
    if (neighbor == kNoNode || from_failed == kUnreachable) {
      return false;
    }
    const std::vector<Distance>& distances = distances_from(neighbor);
    return distances[failed] == kUnreachable ||
           distance_to(proxy, distances) < distances[failed] + from_failed;
  });
}

const std::vector<Distance>& RepairTable::distances_from(NodeIndex node) {
  const auto [found, is_new] = distances_.try_emplace(node);
  if (is_new) {
    found->second = topology::distances_from(trees().topology(), node, trees().max_metric());
  }
  return found->second;
}

}  // namespace detour::fast_reroute
