// SPDX-License-Identifier: GPL-2.0-or-later
// Which next hops are dead, and the quick way to get a large table off one that still has carrier.
#pragma once

#include <map>
#include <set>
#include <utility>

#include "common/clock.hpp"
#include "daemon/restorer.hpp"
#include "standby/protection.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {

class DeadHops {
 public:
  explicit DeadHops(Restorer& restorer) : restorer_(restorer) {}

  [[nodiscard]] HopState state_of(const Place& place, const Hop& hop) const;

  // A protocol's word that a neighbour is dead holds for that protocol's routes only.
  void note_lost_neighbors(const zserv& client, const wire::ZebraMessage& message);
  // Returns whether it had named any.
  bool forget_client(const zserv& client);

  // Overrides take some microseconds each. While they are being written, this deletes the next-hop
  // objects that many routes share, which moves all of those to their standbys at once.
  void take_short_cut();
  // They are all written, so the routes that have none can come back.
  void note_overrides_written();

 private:
  struct Lost {
    std::uint8_t protocol = 0;
    std::set<std::pair<wire::IpAddress, int>> neighbors;
  };
  using Neighbor = std::pair<Port, wire::IpAddress>;
  struct ShortCut {
    bool is_wanted = true;
    bool was_taken = false;
  };

  [[nodiscard]] bool is_lost(const Neighbor& neighbor) const;
  void forget_short_cuts();

  Restorer& restorer_;
  std::map<std::pair<const zserv*, vrf_id_t>, Lost> lost_;
  std::map<Neighbor, ShortCut> short_cuts_;
  Time next_look_;
};

}  // namespace detour::standby
