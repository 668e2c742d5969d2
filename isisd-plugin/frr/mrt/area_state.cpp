// SPDX-License-Identifier: GPL-2.0-or-later
// Applies an instance's MRT configuration, and keeps its levels in step with isisd's.
#include "frr/mrt/area_state.hpp"

#include <algorithm>
#include <utility>

#include "frr/mrt/signalling.hpp"

namespace detour::frr {
namespace {

// Never destroyed: at exit the event loop, which the timers would touch, is already gone.
std::vector<std::unique_ptr<MrtArea>>& all_areas() {
  static auto* areas = new std::vector<std::unique_ptr<MrtArea>>();
  return *areas;
}

bool runs_topology(isis_area& area, std::uint16_t mt_id) {
  if (mt_id == ISIS_MT_STANDARD) {
    return true;
  }
  const isis_area_mt_setting* setting = area_lookup_mt_setting(&area, mt_id);
  return setting != nullptr && setting->enabled;
}

}  // namespace

MrtArea* MrtArea::find(const isis_area& area) {
  for (const auto& state : all_areas()) {
    if (&state->area_ == &area) {
      return state.get();
    }
  }
  return nullptr;
}

MrtArea& MrtArea::find_or_create(isis_area& area) {
  MrtArea* state = find(area);
  return state != nullptr ? *state : *all_areas().emplace_back(std::make_unique<MrtArea>(area));
}

void MrtArea::forget(const isis_area& area) {
  // The islands go first, so that those who hear of it still find a whole instance.
  if (MrtArea* state = find(area)) {
    state->levels_ = {};
    std::erase_if(all_areas(), [&](const auto& other) { return other.get() == state; });
  }
}

std::vector<wire::MrtProfile> MrtArea::active_profiles(int level) const {
  if ((area_.is_type & level) == 0) {
    return {};
  }
  std::vector<wire::MrtProfile> profiles = config_.profiles_at(level);
  std::erase_if(profiles, [&](const auto& one) { return !runs_topology(area_, one.topology); });
  return profiles;
}

std::uint8_t MrtArea::own_convergence_ms(int level) const {
  return config_.convergence_ms.value_or(estimates_.at(level - 1).milliseconds());
}

void MrtArea::configure(mrt::Config config) {
  const mrt::Config old = std::exchange(config_, std::move(config));
  for (const auto& level : levels_) {
    if (level && config_.code_points != old.code_points) {
      level->note_new_code_points();
    }
    if (level && config_.bounds != old.bounds) {
      level->note_new_bounds();
    }
  }
  update_levels();

  const bool lsp_differs =
      config_.profiles != old.profiles ||
      (!config_.profiles.empty() &&
       (config_.convergence_ms != old.convergence_ms || config_.code_points != old.code_points));
  if (lsp_differs) {
    regenerate_lsps();
  }
}

void MrtArea::regenerate_lsps() const { lsp_regenerate_schedule(&area_, area_.is_type, 0); }

void MrtArea::note_lsp_change(const isis_lsp& lsp, bool removed) {
  if (const auto& level = levels_.at(lsp.level - 1)) {
    level->note_lsp_change(lsp, removed);
  }
  // A change of `is-type` or `topology` has no hook, but it always shows in our own LSPs.
  if (lsp.own_lsp != 0 && !config_.profiles.empty()) {
    update_timer_.start(std::chrono::milliseconds::zero());
  }
}

void MrtArea::note_spf_run(int level, std::chrono::microseconds duration) {
  const bool changed = estimates_.at(level - 1).record(duration);
  const auto& state = levels_.at(level - 1);
  if (!state) {
    return;
  }
  for (const auto& island : state->islands()) {
    island->note_spf_settings();
  }
  if (changed && !config_.convergence_ms) {
    if (mrt_debug.on) {
      zlog_debug("MRT: Area %s, level %d: our convergence time is now %d ms", area_.area_tag, level,
                 own_convergence_ms(level));
    }
    lsp_regenerate_schedule(&area_, level, 0);
  }
}

void MrtArea::update_levels() {
  for (const int number : kMrtLevels) {
    std::unique_ptr<MrtLevel>& level = levels_.at(number - 1);
    const std::vector<wire::MrtProfile> profiles = active_profiles(number);
    if (profiles.empty()) {
      level.reset();
      continue;
    }
    if (!level) {
      level = std::make_unique<MrtLevel>(*this, number);
    }
    level->set_profiles(profiles);
  }
}

std::vector<const MrtIsland*> mrt_islands(const isis_area& area) {
  std::vector<const MrtIsland*> islands;
  const MrtArea* state = MrtArea::find(area);
  for (const int number : kMrtLevels) {
    if (const MrtLevel* level = state != nullptr ? state->level(number) : nullptr) {
      for (const auto& island : level->islands()) {
        islands.push_back(island.get());
      }
    }
  }
  return islands;
}

wire::MrtCodePoints mrt_code_points(const isis_area& area) {
  const MrtArea* state = MrtArea::find(area);
  return state != nullptr ? state->config().code_points : wire::MrtCodePoints();
}

}  // namespace detour::frr
