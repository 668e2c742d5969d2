// SPDX-License-Identifier: GPL-2.0-or-later
// The island and the trees in effect for one level, topology and profile, and when they change.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frr/mrt/island/database.hpp"
#include "frr/support/counted.hpp"
#include "frr/support/timer.hpp"
#include "mrt/island/tracker.hpp"
#include "topology/spf.hpp"

namespace detour::mrt {
class Trees;
}

namespace detour::frr::mrt {

class Island : public Counted {
 public:
  Island(Database& database, IslandKey key);
  Island(const Island&) = delete;
  Island& operator=(const Island&) = delete;
  ~Island();

  [[nodiscard]] isis_area& area() const { return database_.area(); }
  [[nodiscard]] int level() const { return database_.level(); }
  [[nodiscard]] IslandKey key() const { return key_; }
  // "Area core, level 2, topology standard, profile 0"
  [[nodiscard]] std::string title() const;

  // Null if there are none, and then no_trees_reason() says why.
  [[nodiscard]] const std::shared_ptr<const Trees>& trees() const { return trees_; }
  [[nodiscard]] const std::string& no_trees_reason() const { return no_trees_reason_; }
  [[nodiscard]] std::vector<topology::NodeId> routers() const;
  [[nodiscard]] std::optional<topology::NodeId> root() const;
  // The level's newest, which during a hold are ahead of the trees.
  [[nodiscard]] const Advertisements& advertisements() const { return database_.advertisements(); }

  [[nodiscard]] const Tracker& tracker() const { return tracker_; }
  [[nodiscard]] std::uint8_t largest_advertised_ms() const { return largest_advertised_ms_; }
  [[nodiscard]] std::chrono::milliseconds convergence_time() const;
  [[nodiscard]] std::optional<std::chrono::milliseconds> hold_remaining() const;
  [[nodiscard]] std::uint64_t computations() const { return computations_; }
  [[nodiscard]] std::chrono::microseconds compute_time() const { return compute_time_; }

  // Starts or prolongs the hold, after which the island is computed again.
  void note_topology_change();
  void note_new_advertisements();
  void note_urgency(Change change) const;
  // `spf exclude-max-metric` changes the primary next hops and no LSP.
  void note_spf_settings();

 private:
  void end_hold();
  void compute_trees();
  void drop_trees(std::string reason);
  void log_result(std::optional<topology::NodeId> old_root) const;

  Database& database_;
  IslandKey key_;
  Tracker tracker_;
  Timer hold_timer_{[this] { end_hold(); }};
  std::uint8_t largest_advertised_ms_ = 0;

  topology::MaxMetric max_metric_ = topology::MaxMetric::kUsed;
  std::shared_ptr<const Trees> trees_;
  std::string no_trees_reason_ = "the first computation is still to come";
  bool failed_ = false;
  std::uint64_t computations_ = 0;
  std::chrono::microseconds compute_time_{0};
};

// How the trees and forwarding plug in.
struct Hooks {
  using Listeners = std::vector<std::function<void(const Island&)>>;

  std::function<std::shared_ptr<const Trees>(std::shared_ptr<const topology::Topology>,
                                             const IslandGraph&, topology::NodeIndex self,
                                             topology::MaxMetric)>
      compute_trees;
  // While our LSP is built, once for each profile in it: append our addresses and tunnels.
  std::vector<std::function<void(isis_area&, int level, IslandKey, wire::MrtCapabilities&)>>
      add_own_forwarding;
  // The instance's MRT configuration has been applied.
  std::function<void(isis_area&)> configured;
  // The topology has changed, and a hold begins or goes on.
  Listeners island_disturbed;
  // A link has gone, or some router has given up a repair.
  Listeners island_alarmed;
  Listeners link_gained;
  // A hold has ended, or advertisements() changed. trees() may be the same, or null.
  Listeners island_changed;
  // Whether packets may still follow its trees, or its old ones.
  std::function<bool(const Island&)> is_forwarding;
  // Its profile, topology, level or instance is going. These must not throw.
  Listeners island_removed;
};

Hooks& hooks();

}  // namespace detour::frr::mrt
