// SPDX-License-Identifier: GPL-2.0-or-later
// Follows one level's database, and keeps an island for each profile.
#include "frr/mrt/island/level.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace detour::frr::mrt {
namespace {

// One reading serves a whole burst of LSPs.
constexpr std::chrono::milliseconds kAdvertisementsDelay{100};
constexpr std::chrono::milliseconds kUrgentDelay{2};

}  // namespace

void Level::set_profiles(const std::vector<wire::MrtProfile>& profiles) {
  std::move(islands_.begin(), islands_.end(), std::back_inserter(leaving_));
  islands_.clear();
  for (const wire::MrtProfile& profile : profiles) {
    const IslandKey key{profile.topology, profile.profile};
    const auto found = std::find_if(leaving_.begin(), leaving_.end(),
                                    [&](const auto& island) { return island->key() == key; });
    if (found == leaving_.end()) {
      islands_.push_back(std::make_unique<Island>(database_, key));
    } else {
      islands_.push_back(std::move(*found));
      leaving_.erase(found);
    }
  }
  std::erase_if(leaving_, [](const auto& island) { return !hooks().is_forwarding(*island); });
}

std::vector<Island*> Level::every_island() const {
  std::vector<Island*> all;
  for (const auto* some : {&islands_, &leaving_}) {
    for (const auto& island : *some) {
      all.push_back(island.get());
    }
  }
  return all;
}

void Level::note_lsp_change(const isis_lsp& lsp, bool removed) {
  note(database_.note_lsp(lsp, removed));
}

void Level::note_new_code_points() {
  database_.note_every_lsp();
  note({.topology = true, .advertisements = true});
}

void Level::note_new_bounds() {
  for (Island* island : every_island()) {
    if (island->hold_remaining()) {
      island->note_topology_change();
    }
  }
}

void Level::note(Change change) {
  if (change.advertisements && !advertisements_timer_.running()) {
    advertisements_timer_.start(kAdvertisementsDelay);
  }
  if (change.given_up && advertisements_timer_.remaining() > kUrgentDelay) {
    advertisements_timer_.start(kUrgentDelay);
  }
  if (change.topology || change.given_up) {
    for (Island* island : every_island()) {
      if (change.topology) {
        island->note_topology_change();
      }
      island->note_urgency(change);
    }
  }
}

void Level::read_advertisements_again() {
  database_.read_advertisements();
  for (Island* island : every_island()) {
    island->note_new_advertisements();
  }
}

}  // namespace detour::frr::mrt
