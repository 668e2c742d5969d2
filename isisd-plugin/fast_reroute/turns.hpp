// SPDX-License-Identifier: GPL-2.0-or-later
// When the ordinary routes of one level may move to new next hops.
//
// They stay while the topology changes, and the repairs carry their packets. Then each moves after
// those of the routers ahead of it, as colour routes do (switchover.hpp), so that none loops.
#pragma once

#include <chrono>
#include <vector>

#include "common/clock.hpp"
#include "topology/builder.hpp"

namespace detour::fast_reroute {

// What one reading of the database shows of the part that this router reaches.
struct Picture {
  std::vector<topology::NodeId> routers;       // In order.
  std::vector<topology::OneWayEntry> one_way;  // Those routers' and their LANs'.

  Picture() = default;
  Picture(const topology::Topology& topology, std::vector<topology::OneWayEntry> entries,
          topology::NodeId self);

  [[nodiscard]] bool has(topology::NodeId router) const;
};

// Whether more LSPs are likely to follow: one end of a link has changed and the other not yet, or a
// router has come that may still lack the database. Every router must find the same, so this does
// not go by the trees, which some take up sooner than others.
bool is_in_doubt(const Picture& before, const Picture& now);

class Turns {
 public:
  // Far less than the trees wait, since a second failure meanwhile may have no repair.
  static constexpr std::chrono::milliseconds kLongestDoubt{5000};
  static constexpr std::chrono::milliseconds kShortestStep{100};
  static constexpr int kMostSteps = 50;

  void note_change(Time now, std::chrono::milliseconds convergence_time);
  // True when this ends the hold. `step` is the longest that a router needs to install its routes.
  bool advance(Time now, bool in_doubt, std::chrono::milliseconds step);

  [[nodiscard]] bool is_holding() const { return holding_; }
  // While holding: when to call advance().
  [[nodiscard]] Time hold_end() const { return hold_end_; }
  // Time::max() while holding.
  [[nodiscard]] Time turn(int routers_ahead) const;

 private:
  bool holding_ = false;
  Time last_change_;
  Time hold_end_;
  std::chrono::milliseconds step_{0};
};

}  // namespace detour::fast_reroute
