// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps the standby routes of every routing table in step with zebra's own.
//
//   rib        reads zebra's routes
//   dead_hops  which next hops have failed
//   carriers   hurries the kernel over a lost carrier
//   listener   hears of standbys that others remove
//   restorer   brings back the routes of zebra's that the kernel has dropped
//   reports    tells isisd what is in the kernel
#pragma once

#include <map>
#include <memory>
#include <set>

#include "common/budget.hpp"
#include "daemon/carriers.hpp"
#include "daemon/dead_hops.hpp"
#include "daemon/listener.hpp"
#include "daemon/reports.hpp"
#include "daemon/rib.hpp"

namespace detour::standby {

class Standbys {
 public:
  Standbys();

  void follow(route_node& node);
  // Its table is going.
  void forget(route_node& node);

  void note_interface(const interface& changed);
  void note_lost_neighbors(const zserv& client, const wire::ZebraMessage& message);
  void forget_client(const zserv& client);
  // One of the VRF's IPv4 tunnels, or 0.
  void note_sink(vrf_id_t vrf_id, int interface);

  [[nodiscard]] Reports& reports() { return reports_; }

 private:
  [[nodiscard]] std::vector<Place> places() const;
  Table& table_at(const Place& place);
  Resolver resolve(const Gateway& gateway);
  [[nodiscard]] bool covers_gateway(const Place& place, const Prefix& prefix) const;
  void read_route(route_node& node, bool is_news);
  void send(const Place& place, const RouteChange& change);
  void note_missing(ns_id_t namespace_id, const RoutePlace* route);
  void review();
  void catch_up();
  void retry();
  void sweep_soon();
  void sweep();
  void expire_orphans();
  void flush();

  std::map<Place, std::unique_ptr<Table>> tables_;
  std::map<vrf_id_t, int> sinks_;
  std::map<ns_id_t, Batch> batches_;
  std::map<ns_id_t, Listener> listeners_;
  Restorer restorer_;
  DeadHops dead_hops_{restorer_};
  Carriers carriers_;
  Reports reports_;
  Refusals logged_;
  Budget<10> log_budget_;

  std::set<Gateway> gateways_;
  Walk sweep_;
  bool wants_sweep_ = false;

  frr::Timer flush_timer_{[this] { flush(); }};
  frr::Timer review_timer_{[this] { review(); }};
  frr::Timer catch_up_timer_{[this] { catch_up(); }};
  frr::Timer retry_timer_{[this] { retry(); }};
  frr::Timer sweep_timer_{[this] { sweep(); }};
  frr::Timer orphan_timer_{[this] { expire_orphans(); }};
};

}  // namespace detour::standby
