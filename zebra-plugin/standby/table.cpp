// SPDX-License-Identifier: GPL-2.0-or-later
// Shares each protection among its prefixes, and tells the kernel only of differences.
#include "standby/table.hpp"

#include <algorithm>

namespace detour::standby {
namespace {

// Passing over an entry is that much quicker than sending it.
constexpr std::size_t kLooksPerChange = 32;

const Outcome& nothing() {
  static const Outcome none;
  return none;
}

}  // namespace

bool Table::set(const Prefix& prefix, Protection protection) {
  auto place = entries_.lower_bound(prefix);
  const bool known = place != entries_.end() && place->first == prefix;
  // The gateway has moved, and the route's owner has yet to follow.
  if (known && place->second.shared->second.outcome->has_failed && protection.backups.empty() &&
      !protection.resolved_from.empty() && decide(protection, world_.state_of).has_failed) {
    return false;
  }
  if (known && std::exchange(place->second.orphan, false)) {
    --orphans_;
    orphans_are_busy_ = true;
  }
  if (!protection.is_worth_keeping()) {
    if (known) {
      erase(place);
    }
    return known;
  }
  const auto [shared, is_new] = protections_.try_emplace(std::move(protection));
  with_exits_ += is_new && !shared->first.exits.empty() ? 1 : 0;
  if (is_new) {
    decide_again(shared, false);
  } else if (shared->second.is_baseless && decide_again(shared, false)) {
    start_catching_up();
  }
  if (known && place->second.shared == shared) {
    send(place);
    return false;
  }
  ++shared->second.routes;
  if (shared->first.resolved_from.empty()) {
    direct_.insert(prefix);
  } else {
    direct_.erase(prefix);
  }
  if (known) {
    const Entry old{std::exchange(place->second.shared, shared)};
    send(place, old.shared->first.source == shared->first.source);
    release(old);
  } else {
    send(entries_.emplace_hint(place, prefix, Entry{shared}));
  }
  return true;
}

bool Table::refresh(const Prefix& prefix, Protection protection) {
  // A covering route lends nothing to one that is only waiting to be withdrawn.
  const auto found = entries_.find(prefix);
  if (found != entries_.end() && found->second.shared->second.is_baseless &&
      decide(protection, world_.state_of).has_failed) {
    return false;
  }
  return set(prefix, std::move(protection));
}

bool Table::lose(const Prefix& prefix, bool is_offered) {
  const auto found = entries_.find(prefix);
  if (found == entries_.end()) {
    return false;
  }
  const auto& [protection, use] = *found->second.shared;
  if (found->second.orphan) {
    return false;
  }
  if (use.outcome->has_failed && !protection.resolved_from.empty()) {
    found->second.orphan = true;
    ++orphans_;
    orphans_are_busy_ = true;
    return false;
  }
  if (use.outcome->has_failed && is_offered) {
    return false;
  }
  erase(found);
  return true;
}

void Table::forget(const Prefix& prefix) {
  if (const auto found = entries_.find(prefix); found != entries_.end()) {
    erase(found);
  }
}

void Table::forget_all() {
  while (!entries_.empty()) {
    erase(entries_.begin());
  }
}

void Table::review() {
  // A gateway is reached on a standby only once its own route is known to have failed.
  for (const bool recursive : {false, true}) {
    for (auto shared = protections_.begin(); shared != protections_.end(); ++shared) {
      if (shared->first.resolved_from.empty() != recursive &&
          decide_again(shared, recursive && best_reach(shared->first) == Reach::kGone)) {
        start_catching_up();
      }
    }
  }
}

void Table::note_missing(const Prefix& prefix, Slot slot) {
  if (is_in_kernel(prefix, slot)) {
    entries_.at(prefix).missing.set(static_cast<std::size_t>(slot));
    has_missing_ = true;
  }
}

void Table::note_all_missing() {
  for (auto& [prefix, entry] : entries_) {
    entry.missing.set();
  }
  has_missing_ = true;
}

void Table::retry() {
  if (std::exchange(has_missing_, false)) {
    start_catching_up();
  }
}

bool Table::catch_up(std::size_t most) {
  std::size_t effort = 0;
  const auto visit = [&](Entries::iterator entry) { effort += send(entry) ? kLooksPerChange : 1; };
  const auto may_go_on = [&] { return effort < most * kLooksPerChange; };
  if (next_direct_) {
    auto next = direct_.lower_bound(*next_direct_);
    for (; next != direct_.end() && may_go_on(); ++next) {
      visit(entries_.find(*next));
    }
    next_direct_ = next != direct_.end() ? std::optional(*next) : std::nullopt;
  }
  if (next_entry_) {
    auto next = entries_.lower_bound(*next_entry_);
    for (; next != entries_.end() && may_go_on(); ++next) {
      visit(next);
    }
    next_entry_ = next != entries_.end() ? std::optional(next->first) : std::nullopt;
  }
  return !next_direct_ && !next_entry_;
}

void Table::expire_orphans(Time now) {
  if (std::exchange(orphans_are_busy_, false)) {
    orphans_until_ = now + kOrphanTime;
  }
  std::map<const Protection*, Reach> best;
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    if (!entry->second.orphan) {
      ++entry;
      continue;
    }
    const Protection& protection = entry->second.shared->first;
    const auto [known, is_new] = best.try_emplace(&protection);
    if (is_new) {
      known->second = best_reach(protection);
    }
    orphans_are_busy_ = orphans_are_busy_ || known->second == Reach::kOnStandby;
    const bool stays = known->second == Reach::kOnStandby ||
                       (known->second == Reach::kReachable && now < orphans_until_);
    entry = stays ? std::next(entry) : erase(entry);
  }
}

const Protection* Table::find(const Prefix& prefix) const {
  const auto found = entries_.find(prefix);
  return found != entries_.end() ? &found->second.shared->first : nullptr;
}

bool Table::has_failed(const Prefix& prefix) const {
  const auto found = entries_.find(prefix);
  return found != entries_.end() && found->second.shared->second.outcome->has_failed;
}

bool Table::is_in_kernel(const Prefix& prefix, Slot slot) const {
  const auto found = entries_.find(prefix);
  return found != entries_.end() && found->second.sent && !(*found->second.sent)[slot].empty() &&
         !found->second.missing[static_cast<std::size_t>(slot)];
}

std::set<int> Table::protected_interfaces() const {
  std::set<int> interfaces;
  for (const auto& [protection, use] : protections_) {
    for (const Hop& hop : protection.primaries) {
      if (hop.interface != 0 && !protection.backups.empty()) {
        interfaces.insert(hop.interface);
      }
    }
  }
  return interfaces;
}

Reach Table::best_reach(const Protection& protection) const {
  Reach best = Reach::kGone;
  for (const Gateway& gateway : protection.resolved_from) {
    best = std::min(best, world_.reach_of(gateway));
  }
  return best;
}

// Returns whether the outcome is another.
bool Table::decide_again(Shared shared, bool is_baseless) const {
  auto& [protection, use] = *shared;
  use.is_baseless = is_baseless;
  Outcome outcome = is_baseless ? decide({.below_exit = protection.below_exit}, world_.state_of)
                                : decide(protection, world_.state_of);
  if (use.outcome && *use.outcome == outcome) {
    return false;
  }
  use.outcome = std::make_shared<const Outcome>(std::move(outcome));
  return true;
}

// Returns whether there was anything to send.
bool Table::send(Entries::iterator entry, bool same_source) const {
  const Prefix& prefix = entry->first;
  const auto& [protection, use] = *entry->second.shared;
  if (entry->second.sent == use.outcome && entry->second.missing.none() && same_source) {
    return false;
  }
  const auto sent = std::exchange(entry->second.sent, use.outcome);
  const auto missing = std::exchange(entry->second.missing, {});
  const Outcome& before = sent ? *sent : nothing();
  const Outcome& after = *use.outcome;
  const auto remove = [&](Slot slot) { world_.apply({prefix, slot, {}, {}, false}); };
  // What is new goes in first, so that no packet falls between the two.
  for (const Slot slot : kSlots) {
    const bool is_missing = missing[static_cast<std::size_t>(slot)];
    if (!after[slot].empty() && (after[slot] != before[slot] || !same_source || is_missing)) {
      // In its place may be an older one of ours, or another owner's, which must stay.
      if (is_missing) {
        remove(slot);
      }
      world_.apply(
          {prefix, slot, after[slot], protection.source, is_missing || before[slot].empty()});
    }
  }
  for (const Slot slot : kSlots) {
    if (after[slot].empty() && !before[slot].empty()) {
      remove(slot);
    }
  }
  return true;
}

void Table::start_catching_up() { next_direct_ = next_entry_ = Prefix{}; }

void Table::release(const Entry& entry) {
  orphans_ -= entry.orphan ? 1 : 0;
  if (--entry.shared->second.routes == 0) {
    with_exits_ -= entry.shared->first.exits.empty() ? 0 : 1;
    protections_.erase(entry.shared);
  }
}

Table::Entries::iterator Table::erase(Entries::iterator entry) {
  for (const Slot slot : kSlots) {
    if (!(*entry->second.sent)[slot].empty()) {
      world_.apply({entry->first, slot, {}, {}, false});
    }
  }
  release(entry->second);
  direct_.erase(entry->first);
  return entries_.erase(entry);
}

}  // namespace detour::standby
