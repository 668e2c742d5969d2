// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT state of each `router isis`.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
#include <vector>

#include "frr/mrt/island/level.hpp"
#include "frr/support/registry.hpp"
#include "frr/support/timer.hpp"
#include "mrt/island/config.hpp"

namespace detour::frr::mrt {

// find() gives null if the instance has never had an MRT setting.
class Area : public KeptFor<Area, isis_area> {
 public:
  static void forget(const isis_area& area);

  explicit Area(isis_area& area) : area_(area) {}

  [[nodiscard]] isis_area& area() const { return area_; }
  [[nodiscard]] const Config& config() const { return config_; }
  // Null if the level has no active profile.
  [[nodiscard]] const Level* level(int number) const { return levels_.at(number - 1).get(); }
  // The configured profiles whose level and topology the instance runs.
  [[nodiscard]] std::vector<wire::MrtProfile> active_profiles(int level) const;
  [[nodiscard]] std::uint8_t own_convergence_ms(int level) const;
  // For our LSP, as it is built. 0 unless the level has colour addresses, ours included.
  std::uint8_t advertise_notice(int level, bool has_own_addresses);

  // A drained router advertises nothing of MRT, and so leaves every island.
  [[nodiscard]] bool is_drained() const { return drained_; }
  void set_drained(bool drained) { drained_ = drained; }

  void configure(Config config);
  // For a change to what this router advertises.
  void regenerate_lsps() const;

  void note_lsp_change(const isis_lsp& lsp, bool removed);
  void note_spf_run(int level, std::chrono::microseconds duration);

 private:
  void update_levels();
  [[nodiscard]] std::uint8_t wanted_notice(int level, bool has_own_addresses) const;

  isis_area& area_;
  Config config_;
  bool drained_ = false;
  std::array<ConvergenceEstimate, kLevels.size()> estimates_;
  std::array<std::uint8_t, kLevels.size()> advertised_notice_{};
  Timer update_timer_{[this] { update_levels(); }};
  std::array<std::unique_ptr<Level>, kLevels.size()> levels_;
};

// In order of level, topology and profile. The pointers last until the event loop runs again.
std::vector<const Island*> islands_of(const isis_area& area);

wire::MrtCodePoints code_points_of(const isis_area& area);
bool wants_fast_reroute(const isis_area& area);

}  // namespace detour::frr::mrt
