// SPDX-License-Identifier: GPL-2.0-or-later
// Gets news of a failure out, and takes it in, without waiting for isisd's timers.
//
// The others order their routes by the database, so it must say at once what this router knows.
#pragma once

#include <set>

#include "common/budget.hpp"
#include "frr/fast_reroute/common.hpp"
#include "frr/frr.hpp"
#include "frr/support/timer.hpp"

namespace detour::frr::fast_reroute {

class Announcer {
 public:
  explicit Announcer(isis_area& area) : area_(area) {}

  // Returns the levels whose adjacencies have changed, as isisd's mask.
  int read_links();
  [[nodiscard]] bool had_link(const LinkId& link) const {
    return links_[1].contains(link) || links_[2].contains(link);
  }
  // `beside_stock`: a stock router runs SPF for the first LSP that it hears, and then waits. So
  // ours must not come before the one from the link's other end.
  void announce_links(bool beside_stock);
  // Our LSP has something new to say.
  void announce();
  // Runs the level's pending SPF once the LSPs of this moment are in. Safe within any hook.
  void hurry_spf(int level);

 private:
  void hurry_lsps();
  void follow_election();
  void run_spf();

  isis_area& area_;
  PerLevel<std::set<LinkId>> links_;
  Budget<30> hurried_links_;
  Budget<60> hurried_news_;
  Time election_until_;
  Budget<10> elections_;
  int hurried_levels_ = 0;
  Budget<60> hurried_spfs_;

  Timer links_timer_{[this] { hurry_lsps(); }};
  Timer election_timer_{[this] { follow_election(); }};
  Timer spf_timer_{[this] { run_spf(); }};
};

}  // namespace detour::frr::fast_reroute
