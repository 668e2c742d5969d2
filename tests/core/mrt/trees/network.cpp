// SPDX-License-Identifier: GPL-2.0-or-later
// Turns a list of links into the algorithm's input.
#include "core/mrt/trees/network.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "topology/builder.hpp"
#include "wire/bytes.hpp"

namespace detour::mrt::test {

topology::Prefix numbered_prefix(std::uint32_t number) {
  topology::Prefix prefix{.length = 32};
  wire::write_big_endian(std::span(prefix.address).first(4), number);
  return prefix;
}

void Network::add_lan(NodeId pseudonode, const std::vector<std::uint64_t>& members) {
  for (const std::uint64_t member : members) {
    links.push_back({router(member), pseudonode, 10, 0});
  }
}

std::shared_ptr<const Topology> Network::topology() const {
  std::vector<NodeId> order;
  std::map<NodeId, std::vector<Link>> entries;
  for (const Link& link : links) {
    for (const Link& entry : {link, Link{link.b, link.a, link.b_to_a, link.a_to_b}}) {
      std::vector<Link>& known = entries[entry.a];
      if (known.empty()) {
        order.push_back(entry.a);
      }
      known.push_back(entry);
    }
  }
  topology::Builder builder;
  for (const NodeId id : order) {
    builder.add_node({.id = id, .overloaded = overloaded.contains(id)});
    for (const Link& entry : entries[id]) {
      builder.add_entry(entry.b, entry.a_to_b);
    }
  }
  return std::make_shared<const Topology>(std::move(builder).build());
}

IslandGraph Network::island(const Topology& topology) const {
  IslandGraph island{std::vector<bool>(topology.node_count()),
                     std::vector<bool>(topology.arc_count()), topology.find(root)};
  island.has_node[island.root] = true;
  for (std::vector<NodeIndex> pending{island.root}; !pending.empty();) {
    const NodeIndex node = pending.back();
    pending.pop_back();
    for (const ArcIndex arc : topology.arc_indexes(node)) {
      const NodeIndex to = topology.arc(arc).to;
      const NodeId a = topology.id(node);
      const NodeId b = topology.id(to);
      island.has_arc[arc] = !outside.contains(b) && !overloaded.contains(b) &&
                            !ineligible.contains({a, b}) && !ineligible.contains({b, a});
      if (island.has_arc[arc] && !island.has_node[to]) {
        island.has_node[to] = true;
        pending.push_back(to);
      }
    }
  }
  return island;
}

Trees Network::trees(NodeId source) const {
  const std::shared_ptr<const Topology> built = topology();
  return {built, island(*built), built->find(source)};
}

Network random_network(std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto below = [&](std::size_t limit) {
    return static_cast<std::uint32_t>(random() % limit);
  };
  const std::uint32_t routers = 2 + below(13);
  const auto any_router = [&] { return router(1 + below(routers)); };
  // A narrow spread gives many equal-cost paths.
  const std::uint32_t spread = below(2) == 0 ? 2 : 20;
  const auto metric = [&] { return 1 + below(spread); };

  Network network;
  const auto join = [&](NodeId a, NodeId b) {
    const topology::Metric out = metric();
    network.links.push_back({a, b, out, b.is_pseudonode() ? 0 : (below(3) == 0 ? metric() : out)});
  };
  for (std::uint32_t number = 2; number <= routers; ++number) {
    join(router(number), router(1 + below(number - 1)));
  }
  for (std::uint32_t extra = below(routers + 3); extra > 0; --extra) {
    if (const Link pair{any_router(), any_router()}; pair.a != pair.b) {
      join(pair.a, pair.b);
    }
  }
  for (std::uint32_t count = below(4); count > 0; --count) {
    // A LAN takes the place of a link, so that it can be a cut-vertex.
    Link& replaced = network.links[below(routers - 1)];
    if (replaced.b.is_pseudonode()) {
      continue;
    }
    const NodeId pseudonode = lan(any_router().system_id(), static_cast<std::uint8_t>(count));
    replaced.b_to_a = 0;
    join(std::exchange(replaced.b, pseudonode), pseudonode);
    for (std::uint32_t members = below(4); members > 0; --members) {
      join(any_router(), pseudonode);
    }
  }
  for (std::uint32_t count = below(3); count > 0; --count) {
    const Link twin = network.links[below(network.links.size())];
    join(twin.a, twin.b);
  }

  network.root = any_router();
  for (std::uint32_t count = below(2) * below(6); count > 0; --count) {
    const Link link = network.links[below(network.links.size())];
    if (below(2) == 0) {
      network.ineligible.insert({link.a, link.b});
    } else if (link.b != network.root) {
      (below(4) == 0 && !link.b.is_pseudonode() ? network.overloaded : network.outside)
          .insert(link.b);
    }
  }
  for (std::uint32_t number = 0; number < 6; ++number) {
    for (std::uint32_t homes = 1 + below(3); homes > 0; --homes) {
      network.prefixes.push_back({numbered_prefix(number), metric(), any_router()});
    }
  }
  return network;
}

}  // namespace detour::mrt::test
