// SPDX-License-Identifier: GPL-2.0-or-later
// Picks disjoint paths to a prefix's two attachment routers, and groups prefixes that share them.
#include "mrt/trees/proxy_nodes.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <tuple>
#include <utility>

#include "mrt/trees/size_limit.hpp"

namespace detour::mrt {
namespace {

using topology::AdvertisedPrefix;
using topology::NodeIndex;
using Ends = PerColour<NodeIndex>;

// For each of the prefix's colours, the colour that leads to its attachment router.
using Legs = PerColour<Colour>;
constexpr Legs kStraight{.red = Colour::kRed, .blue = Colour::kBlue};
constexpr Legs kCrossed{.red = Colour::kBlue, .blue = Colour::kRed};
constexpr Legs kBothRed{.red = Colour::kRed, .blue = Colour::kRed};
constexpr Legs kBothBlue{.red = Colour::kBlue, .blue = Colour::kBlue};

Ends order_proxies(const Viewpoint& view, const Ends& ends) {
  return {view[ends.red].order_proxy, view[ends.blue].order_proxy};
}

// One end lies at or beyond the local root, and `far` is the other.
Legs legs_beside_local_root(const Viewpoint::Sight& far, Legs if_lower, Legs if_higher) {
  if (far.lower) {
    return if_lower;
  }
  return far.higher ? if_higher : kBothRed;
}

// The two paths leave in opposite directions. An end that is ordered with the source is approached
// directly, and where both lie the same way, the nearer is and the other goes round.
Legs choose_legs(const Viewpoint& view, const Ends& ends) {
  const Gadag& gadag = view.gadag();
  const Ends gates = order_proxies(view, ends);
  const Viewpoint::Sight& blue = view[gates.blue];
  const Viewpoint::Sight& red = view[gates.red];
  const NodeIndex local_root = gadag.local_root(view.source());
  if (gates.blue == local_root) {
    return legs_beside_local_root(red, kStraight, kCrossed);
  }
  if (gates.red == local_root) {
    return legs_beside_local_root(blue, kCrossed, kStraight);
  }
  const Legs by_rank = gadag.rank(gates.blue) < gadag.rank(gates.red) ? kStraight : kCrossed;
  if (gadag.local_root(gates.blue) == view.source() ||
      gadag.local_root(gates.red) == view.source()) {
    return by_rank;
  }
  if (blue.lower) {
    return red.higher ? kCrossed : (red.lower ? by_rank : kBothRed);
  }
  if (blue.higher) {
    return red.higher ? by_rank : (red.lower ? kStraight : kBothBlue);
  }
  return red.lower ? kBothRed : (red.higher ? kBothBlue : by_rank);
}

// With one end unordered, routers further on may take its path another way than the source would.
// So the ordered end is used unless `failed` can lie on the way to it.
ColourSet avoiding_with_unordered_end(const Viewpoint& view, const Ends& gates, NodeIndex failed) {
  const Colour ordered =
      view[gates.blue].lower || view[gates.blue].higher ? Colour::kBlue : Colour::kRed;
  const Viewpoint::Sight& end = view[gates[ordered]];
  const bool failed_ranks_higher = view.gadag().rank(failed) > view.gadag().rank(gates[ordered]);
  const bool in_the_way = view[failed].lower == end.lower && view[failed].higher == end.higher &&
                          failed_ranks_higher == end.lower;
  return only(in_the_way ? other(ordered) : ordered);
}

ColourSet avoiding_with_two_ends(const Viewpoint& view, const Ends& ends, NodeIndex failed) {
  const Gadag& gadag = view.gadag();
  const Ends gates = order_proxies(view, ends);
  const NodeIndex failed_gate = view[failed].order_proxy;
  if (failed_gate == gates.red || failed_gate == gates.blue) {
    return (failed_gate == gates.red ? ColourSet::kNone : ColourSet::kRed) |
           (failed_gate == gates.blue ? ColourSet::kNone : ColourSet::kBlue);
  }
  if (failed_gate != failed) {
    return ColourSet::kBoth;
  }
  if (!gadag.in_common_block(gates.red, gates.blue)) {
    return (gadag.in_common_block(failed, gates.red) ? ColourSet::kNone : ColourSet::kRed) |
           (gadag.in_common_block(failed, gates.blue) ? ColourSet::kNone : ColourSet::kBlue);
  }
  const Legs legs = choose_legs(view, ends);
  const NodeIndex local_root = gadag.local_root(view.source());
  if (legs.red == legs.blue && gates.red != local_root && gates.blue != local_root) {
    return avoiding_with_unordered_end(view, gates, failed);
  }
  ColourSet safe = ColourSet::kNone;
  for (const Colour colour : kColours) {
    if (ends[colour] == view.source() ||
        includes(view.avoiding(ends[colour], failed), legs[colour])) {
      safe = safe | only(colour);
    }
  }
  return safe;
}

class NamedProxyNodes final : public Destinations {
 public:
  NamedProxyNodes(const Trees& trees, std::span<const ProxyNode> proxies, NodeIndex source)
      : trees_(trees), proxies_(proxies), source_(source) {}

  [[nodiscard]] std::uint32_t size() const override {
    return static_cast<std::uint32_t>(proxies_.size());
  }

  [[nodiscard]] ColourHops hops(const Viewpoint& view, std::uint32_t index) const override {
    if (!is_attached(index)) {
      return {};
    }
    const Ends ends = ends_of(index);
    const Legs legs = ends.red == ends.blue ? kStraight : choose_legs(view, ends);
    return {view[ends.red].hops[legs.red], view[ends.blue].hops[legs.blue]};
  }

  // Nothing is known of the paths beyond the island, except that they do not come back.
  [[nodiscard]] ColourSet avoiding(const Viewpoint& view, std::uint32_t index,
                                   NodeIndex failed) const override {
    const Ends ends = ends_of(index);
    const bool may_be_beyond =
        !trees_.gadag().contains(failed) || trees_.topology().is_pseudonode(failed);
    ColourSet safe = ColourSet::kNone;
    for (const Colour colour : kColours) {
      if (!may_be_beyond ||
          proxies_[index].attachment(colour).island_neighbor == topology::kNoNode) {
        safe = safe | only(colour);
      }
    }
    if (!trees_.gadag().contains(failed)) {
      return safe;
    }
    return safe & (ends.red == ends.blue ? view.avoiding(ends.red, failed)
                                         : avoiding_with_two_ends(view, ends, failed));
  }

  [[nodiscard]] HopSets::Id primary_hops(std::uint32_t index, std::span<const Primary> primaries,
                                         HopSets& sets) const override {
    Primary best;
    for (const Advertiser& advertiser : proxies_[index].advertisers) {
      const Primary& path = primaries[advertiser.router];
      if (advertiser.router == source_ || !is_attached(index)) {
        return HopSets::kEmpty;  // isisd installs no route to a prefix of its own.
      }
      if (path.distance == topology::kUnreachable) {
        continue;
      }
      if (const topology::Distance total = path.distance + advertiser.metric;
          total <= best.distance) {
        best = {total, total == best.distance ? sets.unite(best.hops, path.hops) : path.hops};
      }
    }
    return best.hops;
  }

  [[nodiscard]] ColourHops exits(std::uint32_t index, const HopTable& table,
                                 HopSets& sets) const override {
    ColourHops exits;
    for (const Colour colour : kColours) {
      const Attachment& attachment = proxies_[index].attachment(colour);
      if (attachment.router == source_ && attachment.island_neighbor != topology::kNoNode) {
        const auto [known, is_new] = exits_.try_emplace(attachment.island_neighbor);
        if (is_new) {
          known->second = sets.add(table.cheapest_to(attachment.island_neighbor));
        }
        exits[colour] = known->second;
      }
    }
    return exits;
  }

 private:
  [[nodiscard]] bool is_attached(std::uint32_t index) const {
    return proxies_[index].attachments[0].exists();
  }
  [[nodiscard]] Ends ends_of(std::uint32_t index) const {
    return {proxies_[index].attachment(Colour::kRed).router,
            proxies_[index].attachment(Colour::kBlue).router};
  }

  const Trees& trees_;
  std::span<const ProxyNode> proxies_;
  NodeIndex source_;
  mutable std::map<NodeIndex, HopSets::Id> exits_;  // By island neighbour.
};

}  // namespace

PrefixNextHops::PrefixNextHops(const Trees& trees, NodeIndex source,
                               std::vector<AdvertisedPrefix> advertised, RouterIds router_ids)
    : table_(attach_prefixes(trees, std::move(advertised), router_ids)),
      next_hops_(trees.gadag(), source, trees.max_metric(),
                 NamedProxyNodes(trees, table_.proxies, source)) {}

ProxyTable attach_prefixes(const Trees& trees, std::vector<AdvertisedPrefix> advertised,
                           RouterIds router_ids) {
  enforce_limit(advertised.size(), kMaxPrefixes, "advertised prefixes");
  std::sort(advertised.begin(), advertised.end(),
            [](const AdvertisedPrefix& a, const AdvertisedPrefix& b) {
              // Prefix's own comparison goes octet by octet.
              static_assert(std::has_unique_object_representations_v<topology::Prefix>);
              const int order = std::memcmp(&a.prefix, &b.prefix, sizeof a.prefix);
              return order != 0 ? order < 0
                                : std::tie(a.router, a.metric) < std::tie(b.router, b.metric);
            });
  ProxyTable table;
  std::map<std::vector<Advertiser>, std::uint32_t> proxy_indexes;
  std::vector<Advertiser> advertisers;
  for (auto next = advertised.begin(); next != advertised.end();) {
    ProxyTable::Entry entry{next->prefix, ~topology::Metric{0}};
    advertisers.clear();
    for (; next != advertised.end() && next->prefix == entry.prefix; ++next) {
      const NodeIndex router = trees.topology().find(next->router);
      if (router != topology::kNoNode &&
          (advertisers.empty() || advertisers.back().router != router)) {
        advertisers.push_back({router, next->metric});
        entry.least_metric = std::min(entry.least_metric, next->metric);
      }
    }
    if (advertisers.empty()) {
      continue;
    }
    for (Advertiser& advertiser : advertisers) {
      advertiser.metric -= entry.least_metric;
    }
    const auto [known, is_new] = proxy_indexes.try_emplace(advertisers, table.proxies.size());
    if (is_new) {
      table.proxies.push_back({advertisers, {}});
    }
    entry.proxy = known->second;
    table.entries.push_back(entry);
  }
  attach_proxy_nodes(trees.gadag(), trees.max_metric(), router_ids, table.proxies);
  return table;
}

std::vector<std::uint32_t> router_ids_of(const topology::Topology& topology,
                                         const Advertisements& routers) {
  std::vector<std::uint32_t> ids(topology.node_count());
  for (std::size_t index = 0; index < routers.size(); ++index) {
    if (const NodeIndex node = topology.find(routers.router(index)); node != topology::kNoNode) {
      ids[node] = routers[index].router_id;
    }
  }
  return ids;
}

}  // namespace detour::mrt
