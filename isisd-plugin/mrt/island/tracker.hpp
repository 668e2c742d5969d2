// SPDX-License-Identifier: GPL-2.0-or-later
// The island in effect, and when the database's newer one takes its place.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <vector>

#include "mrt/island/convergence.hpp"
#include "mrt/island/doubts.hpp"
#include "mrt/island/island.hpp"

namespace detour::mrt {

// Routers that see the same changes at nearly the same times change islands at nearly the same
// time, which the switch-over relies on.
class Tracker {
 public:
  struct Reading {
    topology::Topology topology;
    std::vector<topology::OneWayEntry> one_way;
    topology::NodeId self;
  };
  enum class Outcome : std::uint8_t { kInDoubt, kUnchanged, kChanged };

  explicit Tracker(IslandKey key) : key_(key) {}

  // Returns how long from `now` the hold runs.
  std::chrono::milliseconds note_change(Time now, std::chrono::milliseconds convergence_time) {
    return hold_.note_change(now, convergence_time);
  }
  // For when the hold has run out. Afterwards it may be running again.
  Outcome end_hold(Time now, Reading reading, const Advertisements& advertisements);
  // The same when the database could not be read.
  void abandon_hold() { hold_.end(); }

  [[nodiscard]] const Hold& hold() const { return hold_; }
  // The routers and LANs that the hold is waiting for.
  [[nodiscard]] const std::vector<topology::NodeId>& in_doubt() const { return in_doubt_; }
  // Whether every member advertised a notice time when the last hold ran out.
  [[nodiscard]] bool is_patient() const { return patient_; }

  // Empty until the first hold ends.
  [[nodiscard]] const std::shared_ptr<const topology::Topology>& topology() const {
    return topology_;
  }
  [[nodiscard]] const IslandGraph& graph() const { return graph_; }
  [[nodiscard]] IslandView view() const { return {*topology_, graph_}; }
  [[nodiscard]] topology::NodeIndex self() const { return self_; }
  // In the topology in effect, within the island or not.
  [[nodiscard]] bool reaches(topology::NodeId node) const;

 private:
  [[nodiscard]] std::chrono::milliseconds find_doubts(Time now, IslandView next,
                                                      std::span<const topology::OneWayEntry> lapsed,
                                                      std::chrono::milliseconds notice);
  [[nodiscard]] bool is_alone() const;

  IslandKey key_;
  Hold hold_;
  std::vector<topology::NodeId> in_doubt_;
  bool patient_ = false;
  Time last_alone_;

  std::shared_ptr<const topology::Topology> topology_ = std::make_shared<topology::Topology>();
  IslandGraph graph_;
  topology::NodeIndex self_ = topology::kNoNode;
  std::vector<topology::OneWayEntry> lapsed_;
  mutable std::vector<bool> reachable_;  // Filled when first needed.
};

}  // namespace detour::mrt
