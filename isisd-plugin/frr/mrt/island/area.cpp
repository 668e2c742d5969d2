// SPDX-License-Identifier: GPL-2.0-or-later
// Applies an instance's MRT configuration, and keeps its levels in step with isisd's.
#include "frr/mrt/island/area.hpp"

#include <algorithm>
#include <utility>

#include "frr/support/lists.hpp"
#include "mrt/island/notice.hpp"
#include "mrt/island/profile.hpp"

namespace detour::frr::mrt {
namespace {

// No hook tells of a change to isisd's timers.
constexpr std::chrono::seconds kReviewInterval{1};

NoticeTimers notice_timers(const isis_area& area, int level) {
  using std::chrono::seconds;
  NoticeTimers timers{.lsp_gen_interval = seconds(area.lsp_gen_interval[level - 1])};
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (circuit.is_passive != 0) {
      continue;
    }
    // A point-to-point link has one hello for both levels.
    for (const int hello : kLevels) {
      timers.hold_time = std::max(timers.hold_time, seconds(circuit.hello_interval[hello - 1]) *
                                                        circuit.hello_multiplier[hello - 1]);
    }
    timers.csnp_interval =
        std::max(timers.csnp_interval, seconds(circuit.csnp_interval[level - 1]));
  }
  return timers;
}

bool runs_topology(isis_area& area, std::uint16_t mt_id) {
  if (mt_id == ISIS_MT_STANDARD) {
    return true;
  }
  const isis_area_mt_setting* setting = area_lookup_mt_setting(&area, mt_id);
  return setting != nullptr && setting->enabled;
}

}  // namespace

void Area::forget(const isis_area& area) {
  // The islands go first, so that those who hear of it still find a whole instance.
  if (Area* state = find(area)) {
    state->levels_ = {};
    KeptFor::forget(area);
  }
}

std::vector<wire::MrtProfile> Area::active_profiles(int level) const {
  if ((area_.is_type & level) == 0) {
    return {};
  }
  std::vector<wire::MrtProfile> profiles = config_.profiles_at(level);
  std::erase_if(profiles, [&](const auto& one) { return !runs_topology(area_, one.topology); });
  return profiles;
}

std::uint8_t Area::own_convergence_ms(int level) const {
  return config_.convergence_ms.value_or(estimates_.at(level - 1).milliseconds());
}

void Area::configure(Config config) {
  const Config old = std::exchange(config_, std::move(config));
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
  hooks().configured(area_);
}

void Area::regenerate_lsps() const { lsp_regenerate_schedule(&area_, area_.is_type, 0); }

void Area::note_lsp_change(const isis_lsp& lsp, bool removed) {
  if (const auto& level = levels_.at(lsp.level - 1)) {
    level->note_lsp_change(lsp, removed);
  }
  // A change of `is-type` or `topology` has no hook, but it always shows in our own LSPs.
  if (lsp.own_lsp != 0 && !config_.profiles.empty()) {
    update_timer_.start(std::chrono::milliseconds::zero());
  }
}

void Area::note_spf_run(int level, std::chrono::microseconds duration) {
  const bool changed = estimates_.at(level - 1).record(duration);
  const auto& state = levels_.at(level - 1);
  if (!state) {
    return;
  }
  for (const auto& island : state->islands()) {
    island->note_spf_settings();
  }
  if (changed && !config_.convergence_ms) {
    if (debug.on) {
      zlog_debug("MRT: Area %s, level %d: our convergence time is now %d ms", area_.area_tag, level,
                 own_convergence_ms(level));
    }
    lsp_regenerate_schedule(&area_, level, 0);
  }
}

void Area::update_levels() {
  for (const int number : kLevels) {
    std::unique_ptr<Level>& level = levels_.at(number - 1);
    const std::vector<wire::MrtProfile> profiles = active_profiles(number);
    if (!level && !profiles.empty()) {
      level = std::make_unique<Level>(area_, number, config_);
    }
    if (!level) {
      continue;
    }
    level->set_profiles(profiles);
    if ((area_.is_type & number) == 0 || (profiles.empty() && !level->is_leaving_islands())) {
      level.reset();
      continue;
    }
    const bool forwards = std::any_of(profiles.begin(), profiles.end(), [](const auto& one) {
      return one.profile == kIpForwardingProfile;
    });
    if (forwards && wanted_notice(number, false) > advertised_notice_.at(number - 1)) {
      advertise_notice(number, false);
      lsp_regenerate_schedule(&area_, number, 0);
    }
    if (forwards || level->is_leaving_islands()) {
      update_timer_.start(kReviewInterval);
    }
  }
}

std::uint8_t Area::wanted_notice(int level, bool has_own_addresses) const {
  const auto& state = levels_.at(level - 1);
  if (!has_own_addresses && !(state && state->advertisements().has_colour_addresses())) {
    return 0;
  }
  return notice_code(notice_timers(area_, level));
}

std::uint8_t Area::advertise_notice(int level, bool has_own_addresses) {
  return advertised_notice_.at(level - 1) = wanted_notice(level, has_own_addresses);
}

std::vector<const Island*> islands_of(const isis_area& area) {
  std::vector<const Island*> islands;
  const Area* state = Area::find(area);
  for (const int number : kLevels) {
    if (const Level* level = state != nullptr ? state->level(number) : nullptr) {
      for (const auto& island : level->islands()) {
        islands.push_back(island.get());
      }
    }
  }
  return islands;
}

bool wants_fast_reroute(const isis_area& area) {
  const Area* state = Area::find(area);
  return state != nullptr && state->config().fast_reroute;
}

wire::MrtCodePoints code_points_of(const isis_area& area) {
  const Area* state = Area::find(area);
  return state != nullptr ? state->config().code_points : wire::MrtCodePoints();
}

}  // namespace detour::frr::mrt
