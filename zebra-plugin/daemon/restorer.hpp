// SPDX-License-Identifier: GPL-2.0-or-later
// Gives the kernel zebra's own routes again, after it has dropped them with their next hop.
//
// zebra leaves that to each route's owner. After a short flap the owner finds nothing changed, and
// sends nothing; a route that is held makes every flap look short.
#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "daemon/walk.hpp"
#include "frr/support/timer.hpp"

namespace detour::standby {

// A namespace, and an interface's index there.
using Port = std::pair<ns_id_t, int>;

class Restorer {
 public:
  struct Tables {
    std::function<std::vector<Place>()> places;
    std::function<bool(route_node&)> is_overridden;
  };

  explicit Restorer(Tables tables) : tables_(std::move(tables)) {}

  // `is_dead`: the next hop still is, so a route that the module overrides may stay out.
  void restore(Port port, bool is_dead = false);
  // For a prefix that zebra has processed. Each change of a repair replaces a gateway's route.
  void check_resolution(const Place& place, route_node& node);

 private:
  struct Job {
    std::uint32_t sequence = 0;
    bool is_dead = false;
  };

  void begin_walk();
  void advance();
  void resolve_again();

  Tables tables_;
  std::map<Port, Job> waiting_;
  std::map<Port, Job> running_;
  Walk walk_;
  std::vector<std::pair<Place, prefix>> unresolved_;
  frr::Timer timer_{[this] { advance(); }};
  frr::Timer resolve_timer_{[this] { resolve_again(); }};
};

}  // namespace detour::standby
