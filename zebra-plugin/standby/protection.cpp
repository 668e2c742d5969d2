// SPDX-License-Identifier: GPL-2.0-or-later
// Sorts next hops into the living and the dead.
#include "standby/protection.hpp"

#include <algorithm>

namespace detour::standby {
namespace {

Hops living(const Hops& hops, const StateOf& state_of) {
  Hops alive = hops;
  std::erase_if(alive, [&](const Hop& hop) { return state_of(hop) != HopState::kAlive; });
  // A kernel route cannot both forward and discard.
  if (alive.size() > 1) {
    std::erase_if(alive, [](const Hop& hop) { return hop.discards(); });
  }
  return alive;
}

void add_labelled(Hops& into, const Hops& hops, const std::vector<std::uint32_t>& labels) {
  for (Hop hop : hops) {
    hop.labels.insert(hop.labels.end(), labels.begin(), labels.end());
    if (std::find(into.begin(), into.end(), hop) == into.end()) {
      into.push_back(std::move(hop));
    }
  }
}

}  // namespace

Outcome decide(const Protection& protection, const StateOf& state_of) {
  const Hops nowhere(1);
  const Hops survivors = protection.is_refused ? Hops() : living(protection.primaries, state_of);
  Outcome outcome;
  outcome.has_failed = survivors.empty() && !protection.primaries.empty();
  outcome[Slot::kStandby] = living(protection.backups, state_of);
  if (protection.is_refused ||
      std::any_of(protection.primaries.begin(), protection.primaries.end(),
                  [&](const Hop& hop) { return state_of(hop) == HopState::kDead; })) {
    outcome[Slot::kOverride] = outcome.has_failed ? outcome[Slot::kStandby] : survivors;
  }
  if (protection.primaries == nowhere && outcome[Slot::kStandby].size() == 1 &&
      outcome[Slot::kStandby].front().is_sink) {
    outcome[Slot::kOverride] = outcome[Slot::kStandby];
  }
  if (!protection.exits.empty()) {
    outcome[Slot::kExit] = living(protection.exits, state_of);
    outcome[Slot::kDeadEnd] = nowhere;
  } else if (protection.below_exit) {
    outcome[Slot::kThrow] = nowhere;
  }
  return outcome;
}

void inherit(Protection& route, const Protection& resolver,
             const std::vector<std::uint32_t>& labels) {
  add_labelled(route.backups, resolver.backups, labels);
  add_labelled(route.exits, resolver.exits, labels);
}

}  // namespace detour::standby
