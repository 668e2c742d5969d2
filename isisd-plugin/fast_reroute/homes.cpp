// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps the advertisements in order of prefix.
#include "fast_reroute/homes.hpp"

#include <algorithm>
#include <utility>

namespace detour::fast_reroute {

bool GivenUpRouters::add(topology::NodeId router) {
  if (contains(router)) {
    return false;
  }
  if (router == kEveryRouter || named_.size() == kMostNamed) {
    named_ = {kEveryRouter};
  } else {
    named_.insert(router);
  }
  return true;
}

bool GivenUpRouters::contains(topology::NodeId router) const {
  return named_.contains(kEveryRouter) || named_.contains(router);
}

Homes::Homes(std::vector<topology::AdvertisedPrefix> prefixes) : prefixes_(std::move(prefixes)) {
  std::sort(prefixes_.begin(), prefixes_.end(),
            [](const auto& a, const auto& b) { return a.prefix < b.prefix; });
}

std::span<const topology::AdvertisedPrefix> Homes::of(const topology::Prefix& prefix) const {
  const auto first = std::partition_point(prefixes_.begin(), prefixes_.end(),
                                          [&](const auto& one) { return one.prefix < prefix; });
  return {first, std::find_if(first, prefixes_.end(),
                              [&](const auto& one) { return one.prefix != prefix; })};
}

HomesDigest Homes::digest(const topology::Prefix& prefix) const {
  constexpr std::uint64_t kMultiplier = 0x9e3779b97f4a7c15;
  HomesDigest digest;
  for (const topology::AdvertisedPrefix& home : of(prefix)) {
    const std::uint64_t mixed = home.router.value * kMultiplier;
    digest.sum += mixed ^ (mixed >> 29U);
    ++digest.count;
  }
  return digest;
}

bool Homes::is_given_up(const topology::Prefix& prefix, const GivenUpRouters& routers) const {
  if (routers.named().empty()) {
    return false;
  }
  const auto homes = of(prefix);
  return routers.contains(GivenUpRouters::kEveryRouter) ||
         std::any_of(homes.begin(), homes.end(),
                     [&](const auto& home) { return routers.contains(home.router); });
}

topology::NodeId Homes::to_name(const topology::Prefix& prefix, topology::NodeId preferred) const {
  const auto homes = of(prefix);
  const bool is_home = std::any_of(homes.begin(), homes.end(),
                                   [&](const auto& home) { return home.router == preferred; });
  return is_home || homes.empty() ? preferred : homes.front().router;
}

}  // namespace detour::fast_reroute
