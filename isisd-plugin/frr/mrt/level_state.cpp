// SPDX-License-Identifier: GPL-2.0-or-later
// Follows one level's database, and keeps an island for each profile.
#include "frr/mrt/level_state.hpp"

#include <algorithm>
#include <utility>

#include "frr/mrt/area_state.hpp"
#include "frr/mrt/database.hpp"
#include "mrt/names.hpp"

namespace detour::frr {
namespace {

// One reading serves a whole burst of LSPs.
constexpr std::chrono::milliseconds kAdvertisementsDelay{100};
constexpr std::chrono::seconds kWarningInterval{60};

// The first router that has more ignored sub-TLVs than before.
std::optional<mrt::Advertisement> find_new_offender(const mrt::Advertisements& before,
                                                    const mrt::Advertisements& after) {
  std::size_t old = 0;
  for (std::size_t index = 0; index < after.size(); ++index) {
    while (old < before.size() && before.router(old) < after.router(index)) {
      ++old;
    }
    const bool known = old < before.size() && before.router(old) == after.router(index);
    if (after[index].ignored.size() > (known ? before[old].ignored.size() : 0)) {
      return after[index];
    }
  }
  return std::nullopt;
}

}  // namespace

MrtLevel::MrtLevel(MrtArea& owner, int number)
    : owner_(owner), number_(number), filter_(owner.config().code_points) {
  note_every_lsp(filter_, owner_.area(), number_);
  read_advertisements_again();
}

void MrtLevel::set_profiles(const std::vector<wire::MrtProfile>& profiles) {
  const auto key_of = [](const wire::MrtProfile& profile) {
    return mrt::IslandKey{profile.topology, profile.profile};
  };
  std::erase_if(islands_, [&](const auto& island) {
    return std::none_of(profiles.begin(), profiles.end(),
                        [&](const auto& profile) { return key_of(profile) == island->key(); });
  });
  // Both lists are in the same order.
  for (std::size_t index = 0; index < profiles.size(); ++index) {
    const mrt::IslandKey key = key_of(profiles[index]);
    if (index == islands_.size() || islands_[index]->key() != key) {
      islands_.insert(islands_.begin() + static_cast<std::ptrdiff_t>(index),
                      std::make_unique<MrtIsland>(*this, key));
    }
  }
}

void MrtLevel::set_advertisements(mrt::Advertisements advertisements) {
  if (advertisements.ignored_count() > advertisements_.ignored_count()) {
    log_ignored_sub_tlvs(advertisements);
  }
  advertisements_ = std::move(advertisements);
}

void MrtLevel::note_lsp_change(const isis_lsp& lsp, bool removed) {
  note(note_lsp(filter_, lsp, removed));
}

void MrtLevel::note_new_code_points() {
  filter_ = mrt::ChangeFilter(owner_.config().code_points);
  note_every_lsp(filter_, owner_.area(), number_);
  note({.topology = true, .advertisements = true});
}

void MrtLevel::note_new_bounds() {
  for (const auto& island : islands_) {
    if (island->hold_remaining()) {
      island->note_topology_change();
    }
  }
}

void MrtLevel::note(mrt::Change change) {
  if (change.advertisements && !advertisements_timer_.running()) {
    advertisements_timer_.start(kAdvertisementsDelay);
  }
  if (change.topology) {
    for (const auto& island : islands_) {
      island->note_topology_change();
    }
  }
}

void MrtLevel::read_advertisements_again() {
  set_advertisements(read_advertisements(owner_.area(), number_, owner_.config().code_points));
  for (const auto& island : islands_) {
    island->note_new_advertisements();
  }
}

void MrtLevel::log_ignored_sub_tlvs(const mrt::Advertisements& next) {
  const auto now = std::chrono::steady_clock::now();
  const auto offender =
      now < next_warning_ ? std::nullopt : find_new_offender(advertisements_, next);
  if (!offender) {
    return;
  }
  next_warning_ = now + kWarningInterval;
  const mrt::Ignored& example = offender->ignored.front();
  flog_warn(EC_DETOUR_BAD_TLV,
            "MRT: Area %s, level %d: ignoring the %s sub-TLV of %s: %s (%zu ignored in all)",
            owner_.area().area_tag, number_, mrt::name_of(mrt::sub_tlv_of(example)),
            advertised_name(owner_.area(), number_, offender->router).c_str(),
            mrt::explain(example).c_str(), next.ignored_count());
}

}  // namespace detour::frr
