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

#include "frr/counted.hpp"
#include "frr/timer.hpp"
#include "mrt/convergence.hpp"
#include "mrt/island.hpp"
#include "topology/spf.hpp"

namespace detour::mrt {
class Trees;
}

namespace detour::frr {

class MrtLevel;

class MrtIsland : public Counted {
 public:
  MrtIsland(MrtLevel& level, mrt::IslandKey key);
  MrtIsland(const MrtIsland&) = delete;
  MrtIsland& operator=(const MrtIsland&) = delete;
  ~MrtIsland();

  [[nodiscard]] isis_area& area() const;
  [[nodiscard]] int level() const;
  [[nodiscard]] mrt::IslandKey key() const { return key_; }
  // "Area core, level 2, topology standard, profile 0"
  [[nodiscard]] std::string title() const;

  // Null if there are none, and then no_trees_reason() says why.
  [[nodiscard]] const std::shared_ptr<const mrt::Trees>& trees() const { return trees_; }
  [[nodiscard]] const std::string& no_trees_reason() const { return no_trees_reason_; }
  [[nodiscard]] std::vector<topology::NodeId> routers() const;
  [[nodiscard]] std::optional<topology::NodeId> root() const;
  // The level's newest, which during a hold are ahead of the trees.
  [[nodiscard]] const mrt::Advertisements& advertisements() const;

  [[nodiscard]] std::chrono::milliseconds convergence_time() const;
  [[nodiscard]] std::optional<std::chrono::milliseconds> hold_remaining() const;
  [[nodiscard]] std::uint64_t computations() const { return computations_; }
  [[nodiscard]] std::chrono::microseconds compute_time() const { return compute_time_; }

  // Starts or prolongs the hold, after which the island is computed again.
  void note_topology_change();
  void note_new_advertisements();
  // `spf exclude-max-metric` changes the primary next hops and no LSP.
  void note_spf_settings();

 private:
  void end_hold();
  [[nodiscard]] bool compute();
  void drop_trees(std::string reason);
  void log_result(std::optional<topology::NodeId> old_root) const;

  MrtLevel& level_;
  mrt::IslandKey key_;
  mrt::Hold hold_;
  Timer hold_timer_{[this] { end_hold(); }};
  std::uint8_t largest_advertised_ms_ = 0;

  std::shared_ptr<const topology::Topology> topology_;
  mrt::IslandGraph graph_;
  topology::NodeIndex self_ = topology::kNoNode;
  topology::MaxMetric max_metric_ = topology::MaxMetric::kUsed;
  std::shared_ptr<const mrt::Trees> trees_;
  std::string no_trees_reason_ = "the first computation is still to come";
  bool failed_ = false;
  std::uint64_t computations_ = 0;
  std::chrono::microseconds compute_time_{0};
};

// How forwarding on the trees plugs into signalling. Any member may be empty.
struct MrtForwardingHooks {
  // While our LSP is built, once for each profile in it: append our colour addresses.
  std::function<void(isis_area&, int level, mrt::IslandKey, std::vector<wire::ColourAddress>&)>
      add_own_addresses;
  // A hold has ended, or advertisements() changed. trees() may be the same, or null.
  std::function<void(const MrtIsland&)> island_changed;
  // Its profile, topology, level or instance is going. It must not throw.
  std::function<void(const MrtIsland&)> island_removed;
};

MrtForwardingHooks& mrt_forwarding_hooks();

}  // namespace detour::frr
