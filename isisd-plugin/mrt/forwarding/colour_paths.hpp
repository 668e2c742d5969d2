// SPDX-License-Identifier: GPL-2.0-or-later
// The links on which this router now sends each colour to each router of one island.
#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "common/clock.hpp"
#include "mrt/trees/link_bindings.hpp"

namespace detour::mrt {

class ColourPaths {
 public:
  struct Inputs {
    std::shared_ptr<const Trees> trees;  // May be null.
    LinkBindings bindings;               // For those trees.
    std::chrono::milliseconds step{0};   // See switchover_delays().
  };

  void update(Inputs inputs, Time now);

  [[nodiscard]] const Trees* trees() const { return trees_.get(); }
  [[nodiscard]] bool has_router(topology::NodeId router) const;
  // Those that are up, in order of ID.
  [[nodiscard]] std::vector<const Link*> links_to(topology::NodeId router, Colour colour) const;

  // Whether those are still the old trees' links, because this router's turn is yet to come.
  [[nodiscard]] bool is_waiting(topology::NodeId router, Colour colour) const;
  // When update() has something to do though no input has changed.
  [[nodiscard]] std::optional<Time> next_turn() const;
  // By when every other router has had its turn too.
  [[nodiscard]] Time settled_at() const { return settled_at_; }

 private:
  struct Waiting {
    std::vector<LinkId> old_links;
    Time turn;
  };

  [[nodiscard]] std::vector<LinkId> ids_to(topology::NodeId router, Colour colour) const;
  void wait_for_turns(const ColourPaths& old, std::chrono::milliseconds step, Time now);

  std::shared_ptr<const Trees> trees_;
  LinkBindings bindings_;
  std::map<std::pair<topology::NodeId, Colour>, Waiting> waiting_;
  Time settled_at_;
};

}  // namespace detour::mrt
