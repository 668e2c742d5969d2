// SPDX-License-Identifier: GPL-2.0-or-later
// An instance's ordinary routes on their way from isisd to zebra: each gets its repair, and keeps
// its old next hops until its turn.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "common/clock.hpp"
#include "fast_reroute/path_facts.hpp"
#include "fast_reroute/repair.hpp"

namespace detour::fast_reroute {

// What isisd and the islands say now about one level and address family.
class Surroundings {
 public:
  Surroundings() = default;
  Surroundings(const Surroundings&) = delete;
  Surroundings& operator=(const Surroundings&) = delete;
  virtual ~Surroundings() = default;

  // Null if the level has no path. Those that do not wait their turn are marked: the outsiders.
  virtual const PathFacts* paths_to(const topology::Prefix& prefix) = 0;
  // Time::max() while the routes are held.
  virtual Time turn(int routers_ahead) = 0;
  // Whether an outsider's newest paths may lead through this router.
  virtual bool sends_through_us(topology::NodeId outsider, const topology::Prefix& prefix) = 0;
  virtual std::shared_ptr<const Repair> repair(const topology::Prefix& prefix,
                                               const std::shared_ptr<const OrdinaryHops>& hops) = 0;
};

struct OrdinaryRoute {
  std::shared_ptr<const OrdinaryHops> hops;  // As zebra has them. Null if it has no route.
  std::shared_ptr<const Repair> repair;
  int level = 0;
  std::optional<Time> waiting_since;

  std::shared_ptr<const OrdinaryHops> wanted;  // Null to withdraw.
  std::uint32_t metric = 0;
  bool must_be_sent = false;
  std::shared_ptr<const std::vector<topology::NodeId>> outsiders;  // On the paths of `hops`.
};

class OrdinaryRoutes {
 public:
  // However long the churn lasts.
  static constexpr std::chrono::seconds kLongestWait{15};

  struct Context {
    std::function<Surroundings&(int level, bool ipv6)> surroundings;
    std::function<bool(const Gateway&)> is_lost;
    std::function<void(const topology::Prefix&, const OrdinaryRoute&)> send;
  };

  // No primary next hop withdraws the route.
  void set(const topology::Prefix& prefix, OrdinaryHops hops, std::uint32_t metric);
  // Returns when to call it again though nothing has changed, or Time::max().
  Time update(Time now, const Context& context);
  void send_all_again();

  [[nodiscard]] const std::map<topology::Prefix, OrdinaryRoute>& all() const { return routes_; }
  // The next hops of the routes that are waiting.
  [[nodiscard]] const std::set<Gateway>& held() const { return held_; }

 private:
  struct ByValue {
    using is_transparent = void;
    bool operator()(const auto& a, const auto& b) const { return *a < *b; }
  };

  Time follow(const topology::Prefix& prefix, OrdinaryRoute& route, Time now,
              const Context& context);

  std::map<topology::Prefix, OrdinaryRoute> routes_;
  std::set<std::shared_ptr<const OrdinaryHops>, ByValue> shared_hops_;
  std::set<Gateway> held_;
};

}  // namespace detour::fast_reroute
