// SPDX-License-Identifier: GPL-2.0-or-later
// Tells a client that uses tunnels what has become of each of its routes.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "daemon/walk.hpp"
#include "standby/table.hpp"

namespace detour::standby {

class Reports {
 public:
  void subscribe(zserv& client, vrf_id_t vrf_id, bool is_wanted);
  void forget_client(const zserv& client);

  // These two return whether there is something to send. zebra has processed the prefix.
  bool note_route(const Place& place, route_node& node, const Prefix& prefix);
  bool note_standby(const Place& place, const Prefix& prefix);
  // Once the kernel has answered for the standbys.
  void send(const std::function<const Table&(const Place&)>& table_at);

 private:
  struct Subscriber {
    zserv* client = nullptr;
    std::map<Prefix, int> told = {};
    std::set<Prefix> changed = {};
  };

  std::map<vrf_id_t, Subscriber> subscribers_;
};

}  // namespace detour::standby
