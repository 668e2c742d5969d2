// SPDX-License-Identifier: GPL-2.0-or-later
// zebra does not look again at a route that came before its link's address, so there are two
// rounds.
#include "frr/fast_reroute/resender.hpp"

#include <utility>

#include "frr/fast_reroute/isisd_tables.h"
#include "frr/frr.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::fast_reroute {

// Never destroyed: at exit the event loop, which the timer would touch, is already gone.
Resender& Resender::instance() {
  static auto* one = new Resender();
  return *one;
}

void Resender::note_connection() {
  constexpr std::chrono::milliseconds kUntilInterfacesAreKnown{100};
  if (std::exchange(was_connected_, true)) {
    is_first_round_ = true;
    timer_.start(kUntilInterfacesAreKnown);
  }
}

void Resender::resend() {
  constexpr std::chrono::seconds kUntilZebraIsConfigured{5};
  for (const isis& vrf : elements<isis>(im->isis)) {
    for (isis_area& area : elements<isis_area>(vrf.area_list)) {
      detour_resend_routes(&area);
    }
  }
  if (std::exchange(is_first_round_, false)) {
    timer_.start(kUntilZebraIsConfigured);
  }
}

}  // namespace detour::frr::fast_reroute
