// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT state of each `router isis`.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
#include <vector>

#include "frr/counted.hpp"
#include "frr/mrt/level_state.hpp"
#include "frr/timer.hpp"
#include "mrt/config.hpp"

namespace detour::frr {

inline constexpr std::array kMrtLevels = {1, 2};

class MrtArea : public Counted {
 public:
  // Null if the instance has never had an MRT setting.
  static MrtArea* find(const isis_area& area);
  static MrtArea& find_or_create(isis_area& area);
  static void forget(const isis_area& area);

  explicit MrtArea(isis_area& area) : area_(area) {}

  [[nodiscard]] isis_area& area() const { return area_; }
  [[nodiscard]] const mrt::Config& config() const { return config_; }
  // Null if the level has no active profile.
  [[nodiscard]] const MrtLevel* level(int number) const { return levels_.at(number - 1).get(); }
  // The configured profiles whose level and topology the instance runs.
  [[nodiscard]] std::vector<wire::MrtProfile> active_profiles(int level) const;
  [[nodiscard]] std::uint8_t own_convergence_ms(int level) const;

  // A drained router advertises nothing of MRT, and so leaves every island.
  [[nodiscard]] bool is_drained() const { return drained_; }
  void set_drained(bool drained) { drained_ = drained; }

  void configure(mrt::Config config);
  // For a change to what this router advertises.
  void regenerate_lsps() const;

  void note_lsp_change(const isis_lsp& lsp, bool removed);
  void note_spf_run(int level, std::chrono::microseconds duration);

 private:
  void update_levels();

  isis_area& area_;
  mrt::Config config_;
  bool drained_ = false;
  std::array<mrt::ConvergenceEstimate, kMrtLevels.size()> estimates_;
  Timer update_timer_{[this] { update_levels(); }};
  std::array<std::unique_ptr<MrtLevel>, kMrtLevels.size()> levels_;
};

// In order of level, topology and profile. The pointers last until the event loop runs again.
std::vector<const MrtIsland*> mrt_islands(const isis_area& area);

wire::MrtCodePoints mrt_code_points(const isis_area& area);

}  // namespace detour::frr
