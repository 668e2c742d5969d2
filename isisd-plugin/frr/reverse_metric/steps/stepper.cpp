// SPDX-License-Identifier: GPL-2.0-or-later
// Each step is: search, take, wait until the database shows it, wait the interval.
#include "frr/reverse_metric/steps/stepper.hpp"

#include <algorithm>

#include "frr/support/lists.hpp"
#include "frr/support/slice.hpp"

namespace detour::frr::reverse_metric {
namespace {

using Wait = Progress::Wait;

// A search that took long is checked against the database, but constant churn must not stop a step.
constexpr unsigned kMostSearchesPerStep = 3;

std::chrono::milliseconds interval_of(isis_area& area) {
  return Area::of(area).config().step_interval.value_or(std::chrono::milliseconds::zero());
}

const Change* find_change(const std::vector<Change>& changes, const Subject& subject) {
  const auto found = std::find_if(changes.begin(), changes.end(),
                                  [&](const Change& change) { return change.subject == subject; });
  return found != changes.end() ? &*found : nullptr;
}

// Whether the subject has another move to make after this one.
bool is_followed(isis_area& area, const Change& change) {
  if (change.subject.circuit == nullptr) {
    return change.move.to != Area::of(area).wanted_offset();
  }
  const Interface& interface = Interface::of(*change.subject.circuit);
  const auto wanted = interface.wanted(change.subject.level());
  return moved(interface.in_effect(change.subject.level()), wanted, change.move.reach,
               change.move.to) != wanted;
}

}  // namespace

void Stepper::advance() {
  wake_.reset();
  std::vector<Subject> unstepped;
  const std::vector<Change> changes = gather(unstepped);
  if (const auto again = stagger_.advance(unstepped)) {
    wake_by(*again);
  }

  std::erase_if(queue_, [&](const Subject& one) { return find_change(changes, one) == nullptr; });
  for (const Change& change : changes) {
    if (std::find(queue_.begin(), queue_.end(), change.subject) == queue_.end()) {
      queue_.push_back(change.subject);
    }
  }

  if (!Area::of(area_).config().step_interval) {
    sequence_.reset();
  }
  if (sequence_) {
    follow(*sequence_, find_change(changes, sequence_->change.subject));
  }
  if (!sequence_) {
    work_.cancel();
    search_.clear();
    if (!queue_.empty()) {
      const Change& first = *find_change(changes, queue_.front());
      sequence_ = Sequence{.change = first};
      start_search(*sequence_, first);
    }
  }
  if (sequence_ && sequence_->wait == Wait::kSearch) {
    continue_search(*sequence_);
  }

  if (wake_) {
    timer_.start_at(*wake_);
  } else {
    timer_.cancel();
  }
}

// Gives the changes to step, and makes at once those that can move no traffic.
std::vector<Change> Stepper::gather(std::vector<Subject>& unstepped) {
  Area& area = Area::of(area_);
  const bool steps = area.config().step_interval.has_value();
  std::vector<Change> changes;
  for (isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    const Interface& interface = Interface::of(circuit);
    for (const Subject& subject : unsettled_subjects(interface)) {
      const auto move =
          next_move(interface.in_effect(subject.level()), interface.wanted(subject.level()));
      if (!move || !is_in_service(area_, subject)) {
        settle(subject);
      } else if (steps && !interface.is_hurried()) {
        changes.push_back({subject, *move});
      } else {
        unstepped.push_back(subject);
      }
    }
  }
  if (const Metric wanted = area.wanted_offset(); wanted != area.offset()) {
    if (steps && !area.is_hurried() && is_in_service(area_, {})) {
      changes.push_back({{}, {{.own = true}, area.offset(), wanted}});
    } else {
      area.set_offset(wanted, false);
    }
  }
  return changes;
}

// `next` is what the sequence's subject still has to do, if anything.
void Stepper::follow(Sequence& sequence, const Change* next) {
  const bool same_entries = next != nullptr && next->move.reach == sequence.change.move.reach;
  if (sequence.wait == Wait::kSearch) {
    if (next == nullptr) {
      sequence_.reset();
    } else if (!same_entries || next->move.from != sequence.change.move.from ||
               within_one_set_of_entries(*next).to != sequence.change.move.to) {
      start_search(sequence, *next);
    }
    return;
  }

  if (next == nullptr) {
    sequence.taken = 0;
  }
  // On a whole LAN, another goal may move other members' entries than were searched.
  if (same_entries && !next->move.reach.whole_lan) {
    const Move& move = next->move;
    if (move.to != sequence.change.move.to) {
      sequence.taken = 0;
    }
    sequence.change.move = move;
    sequence.rest = search_.loops().steps(move.from, move.to);
    sequence.lowest_held = std::min(sequence.lowest_held, move.from);
    sequence.highest_held = std::max(sequence.highest_held, move.from);
    // Nothing that any router holds can loop with the goal, so there is nothing to wait for.
    if (!search_.loops().any_between(std::min(sequence.lowest_held, move.to),
                                     std::max(sequence.highest_held, move.to))) {
      take(sequence, move.to, false);
      return;
    }
  }

  if (sequence.wait != Wait::kInterval) {
    await_database(sequence);
  }
  if (sequence.wait != Wait::kInterval) {
    return;
  }
  if (Clock::now() < sequence.wait_end) {
    wake_by(sequence.wait_end);
  } else if (next != nullptr) {
    start_search(sequence, *next);
  } else {
    sequence_.reset();
  }
}

void Stepper::await_database(Sequence& sequence) {
  const Subject& subject = sequence.change.subject;
  for (isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    for (const int level : kLevels) {
      if ((subject.circuit != nullptr && subject.circuit != &circuit) ||
          !subject.has_level(level)) {
        continue;
      }
      Interface& interface = Interface::of(circuit);
      if (is_in_service(circuit, level) && interface.lsps_are_behind(level)) {
        sequence.wait = Wait::kOwnLsp;
        return;
      }
      const auto deadline =
          subject.circuit != nullptr ? interface.far_end(level).deadline() : std::nullopt;
      if (deadline) {
        sequence.wait = Wait::kFarEnd;
        wake_by(*deadline);
        return;
      }
    }
  }
  sequence.wait = Wait::kInterval;
  sequence.wait_end = Clock::now() + interval_of(area_);
}

void Stepper::start_search(Sequence& sequence, const Change& change) {
  sequence.change = {change.subject, within_one_set_of_entries(change)};
  sequence.wait = Wait::kSearch;
  sequence.searches = 0;
  work_.cancel();
}

void Stepper::continue_search(Sequence& sequence) {
  const bool fresh = work_.done();
  if (fresh) {
    search_.ask(questions_about(area_, sequence.change), work_);
    ++sequence.searches;
  }
  if (!run_slice(work_) ||
      (!fresh && search_.had_to_search() && sequence.searches < kMostSearchesPerStep)) {
    wake_by(Clock::now());
    return;
  }
  const Move& move = sequence.change.move;
  sequence.rest = search_.loops().steps(move.from, move.to);
  sequence.lowest_held = sequence.highest_held = move.from;
  take(sequence, sequence.rest.front(), true);
}

void Stepper::take(Sequence& sequence, Metric offset, bool as_step) {
  sequence.rest.erase(sequence.rest.begin());
  sequence.lowest_held = std::min(sequence.lowest_held, offset);
  sequence.highest_held = std::max(sequence.highest_held, offset);
  ++sequence.taken;
  sequence.wait = Wait::kOwnLsp;
  apply(area_, sequence.change, offset, as_step);
  // The step may change no LSP of ours.
  wake_by(Clock::now());
}

void Stepper::wake_by(Time time) { wake_ = std::min(wake_.value_or(time), time); }

void Stepper::forget_circuit(const isis_circuit& circuit) {
  std::erase_if(queue_, [&](const Subject& one) { return one.circuit == &circuit; });
  if (sequence_ && sequence_->change.subject.circuit == &circuit) {
    sequence_.reset();
    Area::of(area_).publish_soon();
  }
}

void Stepper::database_changed() {
  if (sequence_ && (sequence_->wait == Wait::kOwnLsp || sequence_->wait == Wait::kFarEnd)) {
    Area::of(area_).publish_soon();
  }
}

std::optional<Progress> Stepper::progress(const isis_circuit* circuit, int level) const {
  const auto is_asked_for = [&](const Subject& subject) {
    return subject.circuit == circuit && subject.has_level(level);
  };
  if (std::none_of(queue_.begin(), queue_.end(), is_asked_for)) {
    return std::nullopt;
  }
  if (!sequence_ || !is_asked_for(sequence_->change.subject)) {
    return Progress{};
  }
  const Sequence& sequence = *sequence_;
  const auto left = std::max(static_cast<unsigned>(sequence.rest.size()) +
                                 static_cast<unsigned>(is_followed(area_, sequence.change)),
                             1U);
  const auto interval = interval_of(area_);
  Clock::duration time_left = interval * left;
  if (sequence.wait == Wait::kInterval) {
    time_left += std::max(sequence.wait_end - Clock::now(), Clock::duration()) - interval;
  } else if (sequence.wait == Wait::kSearch) {
    time_left -= interval;
  }
  return Progress{sequence.wait, sequence.taken, sequence.taken + left,
                  std::chrono::ceil<std::chrono::seconds>(time_left)};
}

}  // namespace detour::frr::reverse_metric
