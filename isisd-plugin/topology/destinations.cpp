// SPDX-License-Identifier: GPL-2.0-or-later
// Groups advertisements by prefix, and keeps one of each pattern of homes.
#include "topology/destinations.hpp"

#include <algorithm>
#include <cstring>
#include <set>
#include <tuple>

namespace detour::topology {
namespace {

// Numbers sort much faster than octets, and any order of prefixes will do.
struct Advertisement {
  std::array<std::uint64_t, 2> address{};
  std::uint32_t family_and_length = 0;
  Home home;

  [[nodiscard]] auto prefix() const { return std::tie(address[0], address[1], family_and_length); }
};

Advertisement advertisement_of(const Prefix& prefix, Home home) {
  Advertisement advertisement{{}, (prefix.ipv6 ? 0x100U : 0U) | prefix.length, home};
  std::memcpy(advertisement.address.data(), prefix.address.data(), prefix.address.size());
  return advertisement;
}

// Only the differences between the homes' metrics decide a path.
void normalise(Homes& homes) {
  std::sort(homes.begin(), homes.end());
  homes.erase(std::unique(homes.begin(), homes.end(),
                          [](const Home& a, const Home& b) { return a.node == b.node; }),
              homes.end());
  Metric least = kCutMetric;
  for (const Home& home : homes) {
    least = std::min(least, home.metric);
  }
  for (Home& home : homes) {
    home.metric -= least;
  }
}

}  // namespace

std::vector<Homes> find_destinations(const Topology& topology,
                                     std::span<const AdvertisedPrefix> prefixes,
                                     std::span<const NodeId> attached) {
  std::vector<Advertisement> all;
  all.reserve(prefixes.size());
  NodeIndex node = kNoNode;
  for (const auto& [prefix, metric, router] : prefixes) {
    if (node == kNoNode || topology.id(node) != router) {
      node = topology.find(router);
    }
    if (node != kNoNode) {
      all.push_back(advertisement_of(prefix, {node, metric}));
    }
  }
  // Routers differ in whether an advertised default route competes with this one, so it stands
  // alone.
  for (const NodeId router : attached) {
    if (node = topology.find(router); node != kNoNode) {
      all.push_back({{}, ~0U, {node, 0}});
    }
  }
  std::sort(all.begin(), all.end(),
            [](const Advertisement& a, const Advertisement& b) { return a.prefix() < b.prefix(); });

  std::set<Homes> shared;
  Homes homes;
  for (std::size_t index = 0; index < all.size(); ++index) {
    homes.push_back(all[index].home);
    if (index + 1 == all.size() || all[index + 1].prefix() != all[index].prefix()) {
      normalise(homes);
      if (homes.size() > 1) {
        shared.insert(homes);
      }
      homes.clear();
    }
  }

  std::vector<Homes> destinations;
  for (const NodeIndex router : topology.node_indexes()) {
    if (!topology.is_pseudonode(router)) {
      destinations.push_back({{router, 0}});
    }
  }
  while (!shared.empty()) {
    destinations.push_back(std::move(shared.extract(shared.begin()).value()));
  }
  return destinations;
}

}  // namespace detour::topology
