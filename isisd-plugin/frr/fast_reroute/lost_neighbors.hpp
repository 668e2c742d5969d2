// SPDX-License-Identifier: GPL-2.0-or-later
// Tells the zebra module of neighbours that have died, which the kernel knows of only by carrier.
#pragma once

#include <functional>
#include <map>

#include "frr/fast_reroute/common.hpp"
#include "frr/frr.hpp"
#include "frr/support/timer.hpp"
#include "mrt/forwarding/colour_routes.hpp"

namespace detour::frr::fast_reroute {

class LostNeighbors {
 public:
  static LostNeighbors& instance();

  // One that is back stays lost while a route still waits on it: it may be sending our way by now.
  std::function<bool(vrf_id_t, const Gateway&)> is_held;

  void note(const isis_adjacency& adjacency);
  // Returns whether any is no longer lost.
  bool review();
  void note_new_zebra();
  void stop();

  [[nodiscard]] bool contains(vrf_id_t vrf_id, const Gateway& gateway) const;

 private:
  struct Loss {
    Time time;
    bool by_bfd = false;
  };
  struct OfVrf {
    std::map<Gateway, Loss> since;
    std::map<Gateway, bool> suspects;  // Whether BFD found it dead.
    bool zebra_knows = true;
  };

  std::map<vrf_id_t, OfVrf> vrfs_;
  Timer timer_{[this] { review(); }};
};

}  // namespace detour::frr::fast_reroute
