// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps the standby routes of every routing table in step with zebra's own.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <tuple>

#include "common/budget.hpp"
#include "daemon/rib.hpp"
#include "frr/support/timer.hpp"
#include "standby/requests.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {

class Standbys {
 public:
  void follow(route_node& node);
  // Its table is going.
  void forget(route_node& node);

  // An interface has changed.
  void review();
  // A protocol's word that a neighbour is dead holds for that protocol's routes only.
  void note_lost_neighbors(const zserv& client, const wire::ZebraMessage& message);
  void forget_client(const zserv& client);

 private:
  struct Place : detour_place {
    [[nodiscard]] auto key() const { return std::tie(namespace_id, vrf_id, table_id, ipv6); }
    bool operator<(const Place& other) const { return key() < other.key(); }
  };
  struct Lost {
    std::uint8_t protocol = 0;
    std::set<wire::ZebraMessage::Item> neighbors;
  };
  struct Sweep {
    std::vector<Place> places;
    std::optional<prefix> reached;  // In the last of them.
  };

  static std::optional<Place> place_of(route_table& rib);
  Table& table_at(const Place& place);
  [[nodiscard]] HopState state_of(const Place& place, const Hop& hop) const;
  Resolver resolve(const Gateway& gateway);
  [[nodiscard]] bool covers_gateway(const Place& place, const Prefix& prefix) const;
  void sweep();
  void expire_orphans();
  void flush();

  std::map<Place, std::unique_ptr<Table>> tables_;
  std::map<std::pair<const zserv*, vrf_id_t>, Lost> lost_;
  std::map<ns_id_t, Batch> batches_;
  Budget<10> log_budget_;

  std::set<Gateway> gateways_;
  Sweep sweep_;
  bool wants_sweep_ = false;

  frr::Timer flush_timer_{[this] { flush(); }};
  frr::Timer sweep_timer_{[this] { sweep(); }};
  frr::Timer orphan_timer_{[this] { expire_orphans(); }};
};

}  // namespace detour::standby
