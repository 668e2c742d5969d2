// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps traffic off a link whose BFD session has failed, until that session is back (RFC 6213).
//
// isisd forms the adjacency again if hellos still pass, and a stock neighbour runs BFD only once it
// has one. So the adjacency may form, and the link is advertised as the last resort.
#pragma once

#include <functional>
#include <set>
#include <utility>

#include "frr/fast_reroute/common.hpp"
#include "frr/frr.hpp"
#include "frr/support/timer.hpp"

namespace detour::frr::fast_reroute {

class FailedBfd {
 public:
  static FailedBfd& instance();

  // A session is back, or BFD is no longer in use there.
  std::function<void(isis_area&)> on_recovery;

  // For an adjacency that has changed state, before isisd has freed its session.
  void note(const isis_adjacency& adjacency);
  void adjust_entry(const isis_circuit& circuit, int level, isis_lsp_reach& reach) const;
  void stop();

  [[nodiscard]] bool contains(const isis_adjacency& adjacency) const;

 private:
  using Key = std::pair<vrf_id_t, LinkId>;

  static Key key_of(const isis_circuit& circuit, const std::uint8_t* system_id);
  void review();

  std::set<Key> failed_;
  Timer timer_{[this] { review(); }};
};

}  // namespace detour::frr::fast_reroute
