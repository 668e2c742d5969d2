// SPDX-License-Identifier: GPL-2.0-or-later
// Fast reroute at one level, for one address family: what the routes there are surrounded by.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "fast_reroute/ordinary_routes.hpp"
#include "fast_reroute/repair_table.hpp"
#include "fast_reroute/turns.hpp"
#include "frr/fast_reroute/common.hpp"
#include "frr/mrt/island/island.hpp"

namespace detour::frr::fast_reroute {

class RepairPlane final : public Surroundings {
 public:
  RepairPlane(isis_area& area, int level, bool ipv6) : area_(area), level_(level), ipv6_(ipv6) {}

  [[nodiscard]] int level() const { return level_; }
  [[nodiscard]] bool is_ipv6() const { return ipv6_; }
  // That of profile 221 for this level and family. May be null.
  [[nodiscard]] const Island* island() const;
  [[nodiscard]] bool is_holding() const { return waits() && (turns_.is_holding() || awaits_spf_); }
  // Until every router of the island has had its turn.
  [[nodiscard]] bool is_moving() const;
  // Labels follow routes, and have no repair. So a router that has any lets no route wait.
  [[nodiscard]] bool has_labels() const { return has_labels_; }
  // Whether some router of the level has no tunnel, and so may be stock FRR.
  bool has_strangers();
  [[nodiscard]] const GivenUpRouters& own_given_up() const { return own_given_up_; }
  // Whether those have changed since the last call.
  bool take_news() { return std::exchange(has_news_, false); }
  [[nodiscard]] bool has_computed() const { return table_.has_value(); }

  void note_topology_change();
  void note_spf();
  // The trees, the advertisements or the links.
  void note_other_change();
  // Before each pass over the routes. Returns when to call it again, or Time::max().
  Time advance(Time now, bool unwraps, bool has_labels);

  const ShortestPaths& paths() override;
  const std::vector<topology::NodeId>& outsiders() override;
  const Homes& homes() override;
  const GivenUpRouters& given_up() override;
  void give_up(topology::NodeId router) override;
  Time turn(int routers_ahead) override;
  bool sends_through_us(topology::NodeId outsider, const topology::Prefix& prefix) override;
  std::shared_ptr<const Repair> repair(const topology::Prefix& prefix,
                                       const std::shared_ptr<const OrdinaryHops>& hops) override;

 private:
  [[nodiscard]] int family() const { return ipv6_ ? AF_INET6 : AF_INET; }
  [[nodiscard]] bool waits() const { return is_active_ && !has_labels_; }
  using Claim = bool (Advertisement::*)(std::uint16_t, std::uint8_t, bool) const;
  [[nodiscard]] std::vector<bool> find_members(const Island& island, Claim claim) const;
  [[nodiscard]] std::vector<topology::NodeId> find_others(Claim claim) const;
  [[nodiscard]] std::vector<RepairTable::TunnelEnds> find_ends(const Island& island) const;
  [[nodiscard]] std::vector<topology::AdvertisedPrefix> find_prefixes(const Island& island) const;
  void end_hold(Time now, const Island* island);
  void make_table(const Island& island);

  isis_area& area_;
  int level_;
  bool ipv6_;
  bool unwraps_ = false;
  bool is_active_ = false;  // It has trees too.
  Turns turns_;
  Picture picture_;  // As the last hold ended.
  bool awaits_spf_ = false;
  bool has_labels_ = false;
  GivenUpRouters own_given_up_;
  bool has_news_ = false;

  // Each is made when it is first needed.
  std::optional<ShortestPaths> paths_;
  std::optional<std::vector<topology::NodeId>> outsiders_;
  std::optional<bool> has_strangers_;
  std::optional<Homes> homes_;
  std::optional<GivenUpRouters> given_up_;
  std::map<topology::NodeId, ShortestPaths> outsiders_paths_;
  std::shared_ptr<const Avoidance> avoidance_;
  std::optional<RepairTable> table_;
  bool has_tried_ = false;
  bool is_too_large_ = false;
};

}  // namespace detour::frr::fast_reroute
