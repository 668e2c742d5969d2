// SPDX-License-Identifier: GPL-2.0-or-later
// Decides for each route whether it waits, and sends it if anything about it is new.
#include "fast_reroute/ordinary_routes.hpp"

#include <algorithm>
#include <utility>

#include "common/levels.hpp"

namespace detour::fast_reroute {
namespace {

using topology::Prefix;

bool same_primaries(const OrdinaryRoute& route) {
  return route.hops == route.wanted ||
         (route.hops && route.wanted && route.hops->primaries == route.wanted->primaries);
}

struct Losses {
  const Gateway* first = nullptr;
  bool is_total = false;
};

Losses losses_of(const OrdinaryRoute& route, const OrdinaryRoutes::Context& context) {
  Losses losses{nullptr, route.hops != nullptr};
  for (std::size_t index = 0; route.hops && index < route.hops->primaries.size(); ++index) {
    const Gateway& gateway = route.hops->primaries[index].gateway;
    const bool is_lost = context.is_lost(gateway);
    losses.first = losses.first == nullptr && is_lost ? &gateway : losses.first;
    losses.is_total = losses.is_total && is_lost;
  }
  return losses;
}

// Probes go no further than the tunnel's end, and a repair of the link may need the next router.
bool is_repaired(const OrdinaryRoute& route, Cover cover, Surroundings& surroundings) {
  return cover.has_standby() &&
         (cover.protects != Protects::kLink ||
          surroundings.paths().reaches(route.hops->primaries.front().gateway.link.neighbor));
}

bool any_sends_through_us(const std::vector<topology::NodeId>& outsiders, const Prefix& prefix,
                          Surroundings& surroundings) {
  return std::any_of(outsiders.begin(), outsiders.end(), [&](topology::NodeId one) {
    return surroundings.sends_through_us(one, prefix);
  });
}

// For a route that SPF would move. Each of these would send its packets back for the whole hold.
bool is_overtaken(const Prefix& prefix, const OrdinaryRoute& route, bool is_on_repair,
                  Surroundings& surroundings) {
  const Homes& homes = surroundings.homes();
  if (homes.is_given_up(prefix, surroundings.given_up()) ||
      homes.digest(prefix).lacks_one_of(route.homes)) {
    return true;
  }
  // An outsider behind us that finds a BGP exit nearer sends us what we still send the other way.
  if (route.wanted_metric < route.metric) {
    return any_sends_through_us(surroundings.outsiders(), prefix, surroundings);
  }
  return !is_on_repair && route.outsiders &&
         any_sends_through_us(*route.outsiders, prefix, surroundings);
}

}  // namespace

void OrdinaryRoutes::set(const Prefix& prefix, OrdinaryHops hops, std::uint32_t metric) {
  OrdinaryRoute& route = routes_[prefix];
  route.wanted_metric = metric;
  route.must_be_sent = true;
  route.wanted.reset();
  if (!hops.primaries.empty()) {
    std::sort(hops.primaries.begin(), hops.primaries.end());
    const auto known = shared_hops_.find(&hops);
    route.wanted =
        known != shared_hops_.end()
            ? *known
            : *shared_hops_.insert(std::make_shared<const OrdinaryHops>(std::move(hops))).first;
  }
}

Time OrdinaryRoutes::update(Time now, const Context& context) {
  held_.clear();
  is_any_out_of_turn_ = false;
  tunnels_.clear();
  casualties_.clear();
  Time next = Time::max();
  for (auto entry = routes_.begin(); entry != routes_.end();) {
    OrdinaryRoute& route = entry->second;
    next = std::min(next, follow(entry->first, route, now, context));
    take_stock(route, context);
    entry = route.hops || route.wanted ? std::next(entry) : routes_.erase(entry);
  }
  std::erase_if(shared_hops_, [](const auto& hops) { return hops.use_count() == 1; });
  return next;
}

Time OrdinaryRoutes::follow(const Prefix& prefix, OrdinaryRoute& route, Time now,
                            const Context& context) {
  const auto at = [&](int level) -> Surroundings& {
    return context.surroundings(level, prefix.ipv6);
  };
  // isisd prefers level 1.
  int level = route.level != 0 ? route.level : kLevels.back();
  PathFacts paths;
  for (const int candidate : kLevels) {
    if (const PathFacts* found = route.wanted ? at(candidate).paths().find(prefix) : nullptr) {
      level = candidate;
      paths = *found;
      break;
    }
  }
  Time turn = at(level).turn(paths.routers_ahead);
  if (route.level != 0 && route.level != level) {
    turn = std::max(turn, at(route.level).turn(paths.routers_ahead));
  }

  // isisd also withdraws a prefix that it still reaches, while a new neighbour has no address yet.
  const bool is_reached =
      route.wanted || (route.hops && at(route.level).paths().find(prefix) != nullptr);
  const Losses losses = losses_of(route, context);
  bool is_stranded = false;
  if (losses.first == nullptr) {
    route.harm = OrdinaryRoute::Harm::kNone;
  } else if (const Cover cover = context.cover(prefix, route); cover.carries_traffic()) {
    is_stranded = losses.is_total && !is_repaired(route, cover, at(route.level));
    note_harm(route, *losses.first, is_stranded || !is_reached);
  }

  // BGP chooses its exit by the metric. If all routers are to agree on one that they can reach, a
  // metric that falls must wait with the next hops, and one that rises must not.
  const bool moves = !same_primaries(route);
  const bool changes = moves || route.wanted_metric < route.metric;
  const bool is_early = turn > now;
  if (is_early && moves && is_stranded && is_reached) {
    Surroundings& around = at(route.level);
    around.give_up(around.homes().to_name(prefix, route.repair->router));
  }
  if (is_early && (changes || losses.first != nullptr) && route.hops && is_reached) {
    const Time latest = route.waiting_since.value_or(now) + kLongestWait;
    if (now < latest &&
        !(changes && (route.is_out_of_turn || is_stranded ||
                      is_overtaken(prefix, route, losses.is_total, at(route.level))))) {
      route.waiting_since = latest - kLongestWait;
      // zebra would drop a route that came again with a dead next hop.
      if (route.wanted_metric > route.metric && losses.first == nullptr) {
        route.metric = route.wanted_metric;
        context.send(prefix, route);
      }
      return std::min(turn, latest);
    }
  }

  route.waiting_since.reset();
  route.is_out_of_turn = turn == Time::max() && (route.is_out_of_turn || changes);
  bool is_new = std::exchange(route.must_be_sent, false) || route.hops != route.wanted;
  route.hops = route.wanted;
  route.metric = route.wanted_metric;
  if (route.hops && (moves || (turn != Time::max() && losses.first == nullptr))) {
    const auto before = std::exchange(route.repair, at(level).repair(prefix, route.hops));
    is_new = is_new || !before || *before != *route.repair;
    route.level = level;
    route.outsiders = paths.marked;
    route.homes = at(level).homes().digest(prefix);
    route.harm = OrdinaryRoute::Harm::kNone;
  }
  if (is_new) {
    context.send(prefix, route);
  }
  return Time::max();
}

void OrdinaryRoutes::note_harm(OrdinaryRoute& route, const Gateway& lost, bool is_unrepaired) {
  using Harm = OrdinaryRoute::Harm;
  const Harm harm = std::max(route.harm, is_unrepaired ? Harm::kUnrepaired : Harm::kRepaired);
  Casualties& casualties = casualties_[lost.link];
  casualties.newly_affected += route.harm == Harm::kNone ? 1 : 0;
  casualties.newly_unrepaired += harm != route.harm && harm == Harm::kUnrepaired ? 1 : 0;
  route.harm = harm;
}

void OrdinaryRoutes::take_stock(const OrdinaryRoute& route, const Context& context) {
  if (!route.hops) {
    return;
  }
  is_any_out_of_turn_ = is_any_out_of_turn_ || route.is_out_of_turn;
  const bool is_harmed = route.harm != OrdinaryRoute::Harm::kNone;
  const Losses losses = is_harmed ? losses_of(route, context) : Losses{};
  if (losses.first != nullptr) {
    casualties_[losses.first->link].is_in_use = true;
  }
  for (std::size_t index = 0; route.waiting_since && index < route.hops->primaries.size();
       ++index) {
    held_.insert(route.hops->primaries[index].gateway);
  }
  if (route.repair->kind == RepairKind::kTunnel) {
    Tunnel& tunnel =
        tunnels_.try_emplace(route.repair->address, Tunnel{route.repair}).first->second;
    tunnel.is_in_use = tunnel.is_in_use || (route.waiting_since && losses.is_total);
  }
}

void OrdinaryRoutes::send_all_again() {
  for (auto& [prefix, route] : routes_) {
    route.must_be_sent = true;
  }
}

}  // namespace detour::fast_reroute
