// SPDX-License-Identifier: GPL-2.0-or-later
// The own entry never waits. The TLV goes as soon as the other direction is known not to loop.
#include "frr/reverse_metric/steps/stagger.hpp"

#include <algorithm>

#include "frr/support/slice.hpp"

namespace detour::frr::reverse_metric {
namespace {

// Twice FRR's default spf-interval, and time for the first LSP to cross the network. A router that
// gets that LSP from two sides runs SPF for each copy, and only then begins its interval.
constexpr std::chrono::milliseconds kGap{2200};

Change far_direction(const Subject& subject) {
  const Interface& interface = Interface::of(*subject.circuit);
  const auto& now = interface.in_effect(subject.level());
  const auto wanted = interface.wanted(subject.level());
  const bool whole_lan = (now && now->value.whole_lan) || (wanted && wanted->value.whole_lan);
  return {subject, {{.sent = true, .whole_lan = whole_lan}, sent_offset(now), sent_offset(wanted)}};
}

}  // namespace

std::optional<Time> Stagger::advance(const std::vector<Subject>& subjects) {
  std::erase_if(waiting_, [&](const auto& entry) {
    return std::find(subjects.begin(), subjects.end(), entry.first) == subjects.end();
  });
  for (const Subject& subject : subjects) {
    start(subject);
  }
  search();

  std::optional<Time> next;
  for (const Subject& subject : subjects) {
    const auto waiting = waiting_.find(subject);
    if (waiting == waiting_.end() || waiting->second.until <= Clock::now()) {
      waiting_.erase(subject);
      settle(subject);
    } else {
      const Time due = asking_ || !waiting->second.asked ? Clock::now() : waiting->second.until;
      next = std::min(next.value_or(due), due);
    }
  }
  return next;
}

void Stagger::start(const Subject& subject) {
  const Interface& interface = Interface::of(*subject.circuit);
  const Move far = far_direction(subject).move;
  const Metric own = own_offset(interface.wanted(subject.level()));
  if (far.from == far.to) {
    waiting_.erase(subject);
  } else if (own != own_offset(interface.in_effect(subject.level()))) {
    apply(area_, {subject, {{.own = true}}}, own, false);
    waiting_[subject] = {Clock::now() + kGap};
  }
}

void Stagger::search() {
  if (asking_ && !(waiting_.contains(asking_->subject) && waiting_.at(asking_->subject).asked)) {
    asking_.reset();
  }
  for (auto& [subject, waiting] : waiting_) {
    if (!asking_ && !std::exchange(waiting.asked, true)) {
      asking_ = far_direction(subject);
      work_.cancel();
      search_.ask(questions_about(area_, *asking_), work_);
    }
  }
  if (asking_ && run_slice(work_)) {
    if (!search_.loops().any_between(asking_->move.from, asking_->move.to)) {
      waiting_.erase(asking_->subject);
    }
    asking_.reset();
  }
  if (!asking_) {
    work_.cancel();
    search_.clear();
  }
}

}  // namespace detour::frr::reverse_metric
