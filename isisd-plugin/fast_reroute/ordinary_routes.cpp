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

std::size_t count_lost(const OrdinaryRoute& route, const OrdinaryRoutes::Context& context) {
  return route.hops ? std::count_if(route.hops->primaries.begin(), route.hops->primaries.end(),
                                    [&](const auto& hop) { return context.is_lost(hop.gateway); })
                    : 0;
}

// An outsider ahead that has turned round would get its packets back for the whole hold. A route
// that is on its repair sends nothing that way.
bool is_overtaken(const Prefix& prefix, const OrdinaryRoute& route, std::size_t lost,
                  Surroundings& surroundings) {
  if (!route.outsiders || (lost == route.hops->primaries.size() && route.repair->has_standby())) {
    return false;
  }
  return std::any_of(route.outsiders->begin(), route.outsiders->end(), [&](topology::NodeId one) {
    return surroundings.sends_through_us(one, prefix);
  });
}

}  // namespace

void OrdinaryRoutes::set(const Prefix& prefix, OrdinaryHops hops, std::uint32_t metric) {
  OrdinaryRoute& route = routes_[prefix];
  route.metric = metric;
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
  Time next = Time::max();
  for (auto entry = routes_.begin(); entry != routes_.end();) {
    OrdinaryRoute& route = entry->second;
    next = std::min(next, follow(entry->first, route, now, context));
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
    if (const PathFacts* found = route.wanted ? at(candidate).paths_to(prefix) : nullptr) {
      level = candidate;
      paths = *found;
      break;
    }
  }
  Time turn = at(level).turn(paths.routers_ahead);
  if (route.level != 0 && route.level != level) {
    turn = std::max(turn, at(route.level).turn(paths.routers_ahead));
  }

  const bool moves = !same_primaries(route);
  const std::size_t lost = count_lost(route, context);
  if ((moves || lost > 0) && turn > now) {
    const Time latest = route.waiting_since.value_or(now) + kLongestWait;
    if (now < latest &&
        !(moves && route.hops && is_overtaken(prefix, route, lost, at(route.level)))) {
      route.waiting_since = latest - kLongestWait;
      for (std::size_t index = 0; route.hops && index < route.hops->primaries.size(); ++index) {
        held_.insert(route.hops->primaries[index].gateway);
      }
      return std::min(turn, latest);
    }
  }

  route.waiting_since.reset();
  bool is_new = std::exchange(route.must_be_sent, false) || route.hops != route.wanted;
  route.hops = route.wanted;
  if (route.hops && (moves || (turn != Time::max() && lost == 0))) {
    const auto before = std::exchange(route.repair, at(level).repair(prefix, route.hops));
    is_new = is_new || !before || *before != *route.repair;
    route.level = level;
    route.outsiders = paths.marked;
  }
  if (is_new) {
    context.send(prefix, route);
  }
  return Time::max();
}

void OrdinaryRoutes::send_all_again() {
  for (auto& [prefix, route] : routes_) {
    route.must_be_sent = true;
  }
}

}  // namespace detour::fast_reroute
