// SPDX-License-Identifier: GPL-2.0-or-later
// Advertises a link as the last resort while it has an adjacency but cannot carry packets.
//
// Its BFD session may have failed (RFC 6213). isisd forms the adjacency again if hellos still pass,
// and a stock neighbour runs BFD only once it has one. Or an end may not have its IPv6 link-local
// address yet. isisd would choose the link all the same, and withdraw the routes.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <utility>

#include "common/clock.hpp"
#include "frr/fast_reroute/common.hpp"
#include "frr/frr.hpp"
#include "frr/support/timer.hpp"

namespace detour::frr::fast_reroute {

class UnfitLinks {
 public:
  static UnfitLinks& instance();

  // A link is fit again.
  std::function<void(isis_area&)> on_recovery;

  // For an adjacency that has changed state, before isisd has freed its BFD session.
  void note(const isis_adjacency& adjacency);
  void adjust_entry(const isis_circuit& circuit, int level, isis_lsp_reach& reach) const;
  void stop();

  [[nodiscard]] bool has_failed_bfd(const isis_adjacency& adjacency) const;

 private:
  using Key = std::pair<vrf_id_t, LinkId>;

  static Key key_of(const isis_circuit& circuit, const std::uint8_t* system_id);
  static const isis_circuit* find_circuit(const Key& key);
  static const isis_adjacency* find_adjacency(const isis_circuit& circuit, const Key& key);
  // 0 for a link that is fit.
  [[nodiscard]] std::uint32_t least_metric(const Key& key) const;
  void review();

  std::set<Key> failed_bfd_;
  std::map<Key, Time> without_address_;  // With when to stop waiting for it.
  Timer timer_{[this] { review(); }};
};

}  // namespace detour::frr::fast_reroute
