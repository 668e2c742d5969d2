// SPDX-License-Identifier: GPL-2.0-or-later
// An instance's ordinary routes on their way from isisd to zebra: each gets its repair, and keeps
// its old next hops until its turn.
//
// A route waits only while its traffic arrives. Otherwise it moves at once, as it would without us.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "common/clock.hpp"
#include "fast_reroute/history.hpp"
#include "fast_reroute/homes.hpp"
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

  // Those of the last SPF. Routers that do not wait their turn are marked: the outsiders.
  virtual const ShortestPaths& paths() = 0;
  // All of those that were there before the change.
  virtual const std::vector<topology::NodeId>& outsiders() = 0;
  virtual const Homes& homes() = 0;
  // By this router, or by any that it reaches.
  virtual const GivenUpRouters& given_up() = 0;
  virtual void give_up(topology::NodeId router) = 0;
  // Time::max() while the routes are held.
  virtual Time turn(int routers_ahead) = 0;
  // Whether an outsider's newest paths may lead through this router.
  virtual bool sends_through_us(topology::NodeId outsider, const topology::Prefix& prefix) = 0;
  virtual std::shared_ptr<const Repair> repair(const topology::Prefix& prefix,
                                               const std::shared_ptr<const OrdinaryHops>& hops) = 0;
};

struct OrdinaryRoute {
  enum class Harm : std::uint8_t { kNone, kRepaired, kUnrepaired };

  std::shared_ptr<const OrdinaryHops> hops;  // As zebra has them. Null if it has no route.
  std::uint32_t metric = 0;
  std::shared_ptr<const Repair> repair;
  int level = 0;
  std::optional<Time> waiting_since;

  std::shared_ptr<const OrdinaryHops> wanted;  // Null to withdraw.
  std::uint32_t wanted_metric = 0;
  bool must_be_sent = false;
  // Having moved out of turn, it may be in a loop. It follows SPF until the hold ends.
  bool is_out_of_turn = false;
  Harm harm = Harm::kNone;
  // As they were for `hops`.
  std::shared_ptr<const std::vector<topology::NodeId>> outsiders;
  HomesDigest homes;
};

class OrdinaryRoutes {
 public:
  // However long the churn lasts.
  static constexpr std::chrono::seconds kLongestWait{15};

  struct Context {
    std::function<Surroundings&(int level, bool ipv6)> surroundings;
    std::function<bool(const Gateway&)> is_lost;
    std::function<Cover(const topology::Prefix&, const OrdinaryRoute&)> cover;
    std::function<void(const topology::Prefix&, const OrdinaryRoute&)> send;
  };

  struct Tunnel {
    std::shared_ptr<const Repair> repair;
    bool is_in_use = false;  // By a route that is waiting.
  };

  // No primary next hop withdraws the route.
  void set(const topology::Prefix& prefix, OrdinaryHops hops, std::uint32_t metric);
  // Returns when to call it again though nothing has changed, or Time::max().
  Time update(Time now, const Context& context);
  void send_all_again();

  [[nodiscard]] const std::map<topology::Prefix, OrdinaryRoute>& all() const { return routes_; }
  // These are from the last update. The next hops of the routes that are waiting:
  [[nodiscard]] const std::set<Gateway>& held() const { return held_; }
  [[nodiscard]] bool is_any_out_of_turn() const { return is_any_out_of_turn_; }
  // By the address of the far end.
  [[nodiscard]] const std::map<wire::IpAddress, Tunnel>& tunnels() const { return tunnels_; }
  [[nodiscard]] const std::map<LinkId, Casualties>& casualties() const { return casualties_; }

 private:
  struct ByValue {
    using is_transparent = void;
    bool operator()(const auto& a, const auto& b) const { return *a < *b; }
  };

  Time follow(const topology::Prefix& prefix, OrdinaryRoute& route, Time now,
              const Context& context);
  void note_harm(OrdinaryRoute& route, const Gateway& lost, bool is_unrepaired);
  void take_stock(const OrdinaryRoute& route, const Context& context);

  std::map<topology::Prefix, OrdinaryRoute> routes_;
  std::set<std::shared_ptr<const OrdinaryHops>, ByValue> shared_hops_;
  std::set<Gateway> held_;
  bool is_any_out_of_turn_ = false;
  std::map<wire::IpAddress, Tunnel> tunnels_;
  std::map<LinkId, Casualties> casualties_;
};

}  // namespace detour::fast_reroute
