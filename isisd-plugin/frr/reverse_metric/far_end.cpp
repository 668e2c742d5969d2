// SPDX-License-Identifier: GPL-2.0-or-later
// A guess at a hidden metric errs low, which costs a step and never skips one.
#include "frr/reverse_metric/far_end.hpp"

#include <algorithm>

#include "reverse_metric/move.hpp"

namespace detour::frr::reverse_metric {
namespace {

using std::chrono::seconds;

// For a lost hello, or another make's wait before its first LSP.
constexpr seconds kShortestPatience{6};
constexpr seconds kFloodingTime{2};

}  // namespace

Metric offset_by_others(Link link, NodeId member) {
  link.sending.reset();
  link.policy = ReceivePolicy::kEnable;
  if (!link.dis) {
    link.neighbor_values = nullptr;
  }
  link.configured = {};
  return (link.lan ? pseudonode_entry(link, member) : own_entry(link)).metric;
}

void FarEnd::meet(NodeId neighbor) {
  if (neighbor != neighbor_) {
    *this = {};
    neighbor_ = neighbor;
  }
}

bool FarEnd::is_ignoring(const FarEntries& far) const {
  return applies_ == Applies::kNo &&
         std::all_of(entries_when_ignored_.begin(), entries_when_ignored_.end(),
                     [&](const auto& then) { return far.toward_us(then.first) == then.second; });
}

std::vector<FarEnd::Reading> FarEnd::readings(const FarEntries& far, const Link& link,
                                              std::uint16_t mt_id) const {
  const Metric cap = maximum_offset(link.style);
  const Metric sent = is_ignoring(far) ? 0 : std::min(sent_offset(link.sending), cap);
  const Metric others = std::min(offset_by_others(link, link.self), cap);
  const auto awaited = awaited_.find(mt_id);
  if (awaited != awaited_.end()) {
    return awaited->second.readings;
  }

  std::vector<Reading> found;
  for (const Metric metric : far.candidates(mt_id)) {
    Reading& reading = found.emplace_back(Reading{.metric = metric});
    reading.floor = metric >= others ? others : 0;
    const Metric applied = std::max(reading.floor, metric >= sent ? sent : 0);
    if (link.lan) {
      reading.floor = metric > applied && metric < cap ? metric : reading.floor;
    } else if (applied == 0 || metric < cap) {
      reading.base = metric - applied;
    } else {
      auto hint = far.of_subnet(mt_id);
      if (const auto last = last_base_.find(mt_id); last != last_base_.end()) {
        hint = std::min(hint.value_or(last->second), last->second);
      }
      reading.base = hint.value_or(0);
      reading.guessed = true;
    }
  }
  return found;
}

void FarEnd::expect(const FarEntries& far, const Link& link, Metric offset) {
  if (is_ignoring(far)) {
    return;
  }
  const Metric cap = maximum_offset(link.style);
  std::map<std::uint16_t, Awaited> next;
  for (const std::uint16_t mt_id : far.topologies()) {
    Awaited awaited{readings(far, link, mt_id), far.toward_us(mt_id), {}};
    bool moves = false;
    bool guessed = false;
    for (const Reading& reading : awaited.readings) {
      const Metric expected = std::min(reading.base + std::max(offset, reading.floor), cap);
      awaited.expected.push_back(std::max(expected, reading.base));
      moves = moves || awaited.expected.back() != std::min(reading.metric, cap);
      guessed = guessed || reading.guessed;
    }
    if (guessed) {
      awaited.expected.clear();
    } else if (!awaited.readings.empty()) {
      last_base_[mt_id] = awaited.readings.front().base;
    }
    if (moves) {
      next[mt_id] = std::move(awaited);
    }
  }
  awaited_ = std::move(next);
  deadline_.reset();
}

bool FarEnd::has_followed(const FarEntries& far) const {
  return std::all_of(awaited_.begin(), awaited_.end(), [&](const auto& entry) {
    const Awaited& awaited = entry.second;
    const std::vector<Metric> now = far.candidates(entry.first);
    const auto is_expected = [&](Metric metric) {
      // With U, the cap is one higher.
      return std::count(awaited.expected.begin(), awaited.expected.end(),
                        std::min(metric, kLastResortMetric)) != 0;
    };
    return far.toward_us(entry.first) != awaited.entries_before &&
           (awaited.expected.empty() || std::any_of(now.begin(), now.end(), is_expected));
  });
}

void FarEnd::observe(const FarEntries& far, seconds lsp_gen_interval) {
  if (!deadline_) {
    // One that has followed before is taken to be past its budget, and on the default timers.
    seconds held = std::max(lsp_gen_interval, seconds(DEFAULT_MIN_LSP_GEN_INTERVAL));
    if (applies_ != Applies::kYes && far.lsp() != nullptr) {
      held = lsp_gen_interval - seconds(time(nullptr) - far.lsp()->installed);
    }
    deadline_ = Clock::now() + std::max(held + kFloodingTime, kShortestPatience);
  }
  if (has_followed(far)) {
    applies_ = Applies::kYes;
  } else if (Clock::now() >= *deadline_) {
    applies_ = Applies::kNo;
    entries_when_ignored_.clear();
    for (const auto& [mt_id, awaited] : awaited_) {
      entries_when_ignored_[mt_id] = awaited.entries_before;
    }
  } else {
    return;
  }
  awaited_.clear();
}

}  // namespace detour::frr::reverse_metric
