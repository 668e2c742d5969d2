// SPDX-License-Identifier: GPL-2.0-or-later
// Gathers every claim to an address, and routes those that nobody contests.
#include "mrt/forwarding/colour_routes.hpp"

#include <algorithm>
#include <array>

#include "topology/reach.hpp"

namespace detour::mrt {
namespace {

using topology::NodeId;

struct Claim {
  wire::IpAddress address;
  int level = 0;
  std::uint8_t rank = 0;
  std::size_t island = 0;
  NodeId router;
  Colour colour = Colour::kRed;

  auto operator<=>(const Claim&) const = default;
};

std::vector<Claim> gather_claims(std::span<const ForwardingIsland> islands) {
  std::vector<Claim> claims;
  for (std::size_t place = 0; place < islands.size(); ++place) {
    const ForwardingIsland& island = islands[place];
    for (std::size_t index = 0; index < island.advertisements->size(); ++index) {
      const Advertisement advertisement = (*island.advertisements)[index];
      for (const wire::ColourAddress& one : advertisement.addresses) {
        if (one.profile == kIpForwardingProfile && one.topology == island.topology &&
            one.topology == topology_for(one.address, island.ipv6_topology) &&
            advertisement.find_profile(one.topology, one.profile) != nullptr) {
          claims.push_back(
              {one.address, island.level, one.rank, place, advertisement.router, one.colour});
        }
      }
    }
  }
  std::sort(claims.begin(), claims.end());
  return claims;
}

// A dead router's LSP lingers for many minutes, and must not keep an address from its successor.
class Departures {
 public:
  explicit Departures(std::span<const ForwardingIsland> islands)
      : islands_(islands), reachable_(islands.size()) {}

  bool has_left(NodeId router) {
    bool known = false;
    for (std::size_t place = 0; place < islands_.size(); ++place) {
      const Trees* trees = islands_[place].paths->trees();
      const auto node = trees != nullptr ? trees->topology().find(router) : topology::kNoNode;
      if (node == topology::kNoNode) {
        continue;
      }
      if (reachable_[place].empty()) {
        reachable_[place] = topology::reachable_from(trees->topology(), trees->source());
      }
      if (reachable_[place][node]) {
        return false;
      }
      known = true;
    }
    return known;
  }

 private:
  std::span<const ForwardingIsland> islands_;
  std::vector<std::vector<bool>> reachable_;
};

void choose_gateways(ColourRoute& route, const ForwardingIsland& island) {
  if (route.router == island.self) {
    route.state = RouteState::kLocal;
  } else if (island.paths->leads_to(route.router)) {
    for (const Link* link : island.paths->links_to(route.router, route.colour)) {
      if (const auto& address = route.address.ipv6 ? link->ipv6_gateway : link->ipv4_gateway) {
        route.gateways.push_back({link->id, *address});
      }
    }
    route.state = route.gateways.empty() ? RouteState::kNoNextHop : RouteState::kInstalled;
    route.waiting = island.paths->is_waiting(route.router, route.colour);
  }
}

void add_rival(ColourRoute& route, RouteState conflict, NodeId rival) {
  route.state = conflict;
  route.waiting = false;
  route.gateways.clear();
  const auto place = std::lower_bound(route.rivals.begin(), route.rivals.end(), rival);
  if (place == route.rivals.end() || *place != rival) {
    route.rivals.insert(place, rival);
  }
}

// The claims are all to one address.
ColourRoute settle(std::span<const Claim> claims, std::span<const ForwardingIsland> islands,
                   Departures& departures) {
  auto best = std::find_if(claims.begin(), claims.end(), [&](const Claim& claim) {
    return islands[claim.island].paths->leads_to(claim.router);
  });
  if (best == claims.end()) {
    best = std::find_if(claims.begin(), claims.end() - 1,
                        [&](const Claim& claim) { return !departures.has_left(claim.router); });
  }
  ColourRoute route{best->address, best->colour, best->router, best->island};
  choose_gateways(route, islands[best->island]);
  for (const Claim& claim : claims) {
    if (claim.router != route.router && !departures.has_left(claim.router)) {
      add_rival(route, RouteState::kClaimedTwice, claim.router);
    }
  }
  return route;
}

template <typename Route>
Route* search(std::span<Route> routes, const wire::IpAddress& address) {
  const auto found = std::partition_point(routes.begin(), routes.end(),
                                          [&](Route& route) { return route.address < address; });
  return found != routes.end() && found->address == address ? &*found : nullptr;
}

}  // namespace

const char* name_of(RouteState state) {
  constexpr std::array kNames = {"installed",    "local",         "outside-island",
                                 "no-next-hop",  "claimed-twice", "ordinary-prefix",
                                 "not-installed"};
  return kNames.at(static_cast<std::size_t>(state));
}

std::vector<ColourRoute> decide_routes(std::span<const ForwardingIsland> islands,
                                       std::span<const topology::AdvertisedPrefix> ordinary) {
  const std::vector<Claim> claims = gather_claims(islands);
  Departures departures(islands);
  std::vector<ColourRoute> routes;
  for (auto first = claims.begin(), limit = first; first != claims.end(); first = limit) {
    limit = std::find_if(first, claims.end(),
                         [&](const Claim& claim) { return claim.address != first->address; });
    routes.push_back(settle({first, limit}, islands, departures));
  }
  for (const auto& [prefix, metric, router] : ordinary) {
    const wire::IpAddress address{prefix.ipv6, prefix.address};
    const bool is_host = prefix.length == address.view().size() * 8;
    ColourRoute* route = is_host ? search<ColourRoute>(routes, address) : nullptr;
    if (route != nullptr && route->state != RouteState::kClaimedTwice &&
        !departures.has_left(router) && !departures.has_left(route->router)) {
      add_rival(*route, RouteState::kOrdinaryPrefix, router);
    }
  }
  return routes;
}

std::string explain_route(const ColourRoute& route,
                          const std::function<std::string(NodeId)>& name_of) {
  std::string rivals = route.rivals.empty() ? "" : name_of(route.rivals.front());
  if (route.rivals.size() > 1) {
    rivals += " and " + std::to_string(route.rivals.size() - 1) + " more";
  }
  switch (route.state) {
    case RouteState::kOutsideIsland:
      return "the router is outside this router's island";
    case RouteState::kNoNextHop:
      return std::string("the tree's next hop is down, or has no ") +
             (route.address.ipv6 ? "IPv6" : "IPv4");
    case RouteState::kClaimedTwice:
      return "also claimed by " + rivals;
    case RouteState::kOrdinaryPrefix:
      return "also advertised as an ordinary prefix by " + rivals;
    case RouteState::kNotInstalled:
      return "zebra has not installed it, or prefers another route";
    default:
      return "";
  }
}

const ColourRoute* find_route(std::span<const ColourRoute> routes, const wire::IpAddress& address) {
  return search(routes, address);
}

void await_zebra(std::span<ColourRoute> routes, std::span<const ColourRoute> before) {
  for (ColourRoute& route : routes) {
    if (!route.gateways.empty()) {
      const ColourRoute* old = find_route(before, route.address);
      const bool same = old != nullptr && old->gateways == route.gateways;
      route.state = same ? old->state : RouteState::kNotInstalled;
    }
  }
}

void note_report(std::span<ColourRoute> routes, const wire::IpAddress& address, bool installed) {
  if (ColourRoute* route = search(routes, address); route != nullptr && !route->gateways.empty()) {
    route->state = installed ? RouteState::kInstalled : RouteState::kNotInstalled;
  }
}

std::vector<RouteChange> changes_between(std::span<const ColourRoute> before,
                                         std::span<const ColourRoute> after) {
  std::vector<RouteChange> changes;
  for (const ColourRoute& route : after) {
    const ColourRoute* old = find_route(before, route.address);
    const bool is_new = old == nullptr || !old->is_in_zebra();
    if (is_new ? route.is_in_zebra()
               : old->gateways != route.gateways || old->guarded != route.guarded ||
                     !route.is_in_zebra()) {
      changes.push_back(
          {route.address, route.gateways, is_new, route.guarded && route.is_in_zebra()});
    }
  }
  for (const ColourRoute& old : before) {
    if (old.is_in_zebra() && find_route(after, old.address) == nullptr) {
      changes.push_back({old.address, {}});
    }
  }
  return changes;
}

}  // namespace detour::mrt
