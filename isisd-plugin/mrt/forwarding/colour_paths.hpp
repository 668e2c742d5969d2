// SPDX-License-Identifier: GPL-2.0-or-later
// The links on which this router now sends each colour to each router of one island.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "common/clock.hpp"
#include "mrt/forwarding/switchover.hpp"
#include "mrt/island/convergence.hpp"
#include "mrt/trees/link_bindings.hpp"

namespace detour::mrt {

// A change during a switch-over may reach one router just before its hold ends and another just
// after. So all stop where they are, which is always safe, and take their turns again after it.
class ColourPaths {
 public:
  // Under constant churn the routes must still move.
  static constexpr int kMaxPausesInARow = 4;

  struct Inputs {
    std::shared_ptr<const Trees> trees;  // May be null.
    LinkBindings bindings;               // For those trees.
    Pace pace = {};
    Hold::State hold = {};
  };

  void update(Inputs inputs, Time now);

  [[nodiscard]] const Trees* trees() const { return trees_.get(); }
  [[nodiscard]] bool has_router(topology::NodeId router) const;
  // Also while an old route stays for others, though the new trees lack its router or this one.
  [[nodiscard]] bool leads_to(topology::NodeId router) const;
  [[nodiscard]] bool is_empty() const { return !trees_ && waiting_.empty(); }
  // Those that are up, in order of ID.
  [[nodiscard]] std::vector<const Link*> links_to(topology::NodeId router, Colour colour) const;

  // Whether those are still the old trees' links, because this router's turn is yet to come.
  [[nodiscard]] bool is_waiting(topology::NodeId router, Colour colour) const;
  // When update() has something to do though no input has changed.
  [[nodiscard]] std::optional<Time> next_turn() const;
  // By when every other router has had its turn too.
  [[nodiscard]] Time settled_at() const { return settled_at_; }

 private:
  using Route = std::pair<topology::NodeId, Colour>;
  struct Waiting {
    std::vector<LinkId> old_links;
    Time turn = Time::max();
  };

  [[nodiscard]] std::vector<LinkId> ids_to(topology::NodeId router, Colour colour) const;
  [[nodiscard]] std::vector<LinkId> ids_on_trees(topology::NodeId router, Colour colour) const;
  void note_hold(Time began, bool patient);
  void keep_current_links();
  void start_switchover(const Trees* old_trees, Time now);
  void find_some_turns();

  std::shared_ptr<const Trees> trees_;
  LinkBindings bindings_;
  std::map<Route, Waiting> waiting_;

  Pace pace_;
  Time started_at_;
  Time settled_at_;
  std::vector<topology::NodeIndex> without_turn_;

  std::uint64_t holds_seen_ = 0;
  int interruptions_ = 0;
  bool paused_ = false;
};

}  // namespace detour::mrt
