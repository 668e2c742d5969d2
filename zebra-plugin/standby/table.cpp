// SPDX-License-Identifier: GPL-2.0-or-later
// Shares each protection among its prefixes, and tells the kernel only of differences.
#include "standby/table.hpp"

#include <algorithm>

namespace detour::standby {

bool Table::set(const Prefix& prefix, Protection protection) {
  const auto place = entries_.lower_bound(prefix);
  const bool known = place != entries_.end() && place->first == prefix;
  // The gateway has moved, and the route's owner has yet to follow.
  if (known && place->second.shared->second.outcome.has_failed && protection.backups.empty() &&
      !protection.resolved_from.empty() && decide(protection, state_of_).has_failed) {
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
  if (is_new) {
    shared->second.outcome = decide(shared->first, state_of_);
    with_exits_ += shared->first.exits.empty() ? 0 : 1;
  }
  if (known && place->second.shared == shared) {
    return false;
  }
  ++shared->second.routes;
  if (known) {
    const Entry old = std::exchange(place->second, {shared});
    send(prefix, old.shared->second.outcome, shared->second.outcome, shared->first.source,
         old.shared->first.source == shared->first.source);
    release(old);
  } else {
    entries_.emplace_hint(place, prefix, Entry{shared});
    send(prefix, {}, shared->second.outcome, shared->first.source);
  }
  return true;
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
  if (use.outcome.has_failed && !protection.resolved_from.empty()) {
    found->second.orphan = true;
    ++orphans_;
    orphans_are_busy_ = true;
    return false;
  }
  if (use.outcome.has_failed && is_offered) {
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
  std::map<const Protection*, Outcome> before;
  for (auto& [protection, use] : protections_) {
    if (Outcome outcome = decide(protection, state_of_); outcome != use.outcome) {
      before[&protection] = std::exchange(use.outcome, std::move(outcome));
    }
  }
  // The IGP's few routes do not wait behind a BGP table.
  for (const bool recursive : {false, true}) {
    for (auto entry = entries_.begin(); !before.empty() && entry != entries_.end(); ++entry) {
      const auto& [protection, use] = *entry->second.shared;
      if (protection.resolved_from.empty() == recursive) {
        continue;
      }
      if (const auto old = before.find(&protection); old != before.end()) {
        send(entry->first, old->second, use.outcome, protection.source);
      }
    }
  }
}

void Table::expire_orphans(Time now, const std::function<Reach(const Gateway&)>& reach_of) {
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
    const auto [known, is_new] = best.try_emplace(&protection, Reach::kGone);
    for (std::size_t index = 0; is_new && index < protection.resolved_from.size(); ++index) {
      known->second = std::min(known->second, reach_of(protection.resolved_from[index]));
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
  return found != entries_.end() && found->second.shared->second.outcome.has_failed;
}

// What is new goes in first, so that no packet falls between the two.
void Table::send(const Prefix& prefix, const Outcome& before, const Outcome& after,
                 const std::optional<wire::IpAddress>& source, bool same_source) const {
  for (const Slot slot : kSlots) {
    if (!after[slot].empty() && (after[slot] != before[slot] || !same_source)) {
      apply_({prefix, slot, after[slot], source, before[slot].empty()});
    }
  }
  for (const Slot slot : kSlots) {
    if (after[slot].empty() && !before[slot].empty()) {
      apply_({prefix, slot, after[slot], source, false});
    }
  }
}

void Table::release(const Entry& entry) {
  orphans_ -= entry.orphan ? 1 : 0;
  if (--entry.shared->second.routes == 0) {
    with_exits_ -= entry.shared->first.exits.empty() ? 0 : 1;
    protections_.erase(entry.shared);
  }
}

Table::Entries::iterator Table::erase(Entries::iterator entry) {
  send(entry->first, entry->second.shared->second.outcome, {}, {});
  release(entry->second);
  return entries_.erase(entry);
}

}  // namespace detour::standby
