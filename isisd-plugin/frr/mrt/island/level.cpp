// SPDX-License-Identifier: GPL-2.0-or-later
// Follows one level's database, and keeps an island for each profile.
#include "frr/mrt/island/level.hpp"

#include <algorithm>
#include <utility>

namespace detour::frr::mrt {
namespace {

// One reading serves a whole burst of LSPs.
constexpr std::chrono::milliseconds kAdvertisementsDelay{100};

}  // namespace

void Level::set_profiles(const std::vector<wire::MrtProfile>& profiles) {
  const auto key_of = [](const wire::MrtProfile& profile) {
    return IslandKey{profile.topology, profile.profile};
  };
  std::erase_if(islands_, [&](const auto& island) {
    return std::none_of(profiles.begin(), profiles.end(),
                        [&](const auto& profile) { return key_of(profile) == island->key(); });
  });
  // Both lists are in the same order.
  for (std::size_t index = 0; index < profiles.size(); ++index) {
    const IslandKey key = key_of(profiles[index]);
    if (index == islands_.size() || islands_[index]->key() != key) {
      islands_.insert(islands_.begin() + static_cast<std::ptrdiff_t>(index),
                      std::make_unique<Island>(database_, key));
    }
  }
}

void Level::note_lsp_change(const isis_lsp& lsp, bool removed) {
  note(database_.note_lsp(lsp, removed));
}

void Level::note_new_code_points() {
  database_.note_every_lsp();
  note({.topology = true, .advertisements = true});
}

void Level::note_new_bounds() {
  for (const auto& island : islands_) {
    if (island->hold_remaining()) {
      island->note_topology_change();
    }
  }
}

void Level::note(Change change) {
  if (change.advertisements && !advertisements_timer_.running()) {
    advertisements_timer_.start(kAdvertisementsDelay);
  }
  if (change.topology) {
    for (const auto& island : islands_) {
      island->note_topology_change();
    }
  }
}

void Level::read_advertisements_again() {
  database_.read_advertisements();
  for (const auto& island : islands_) {
    island->note_new_advertisements();
  }
}

}  // namespace detour::frr::mrt
