// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps a watch for each of an instance's drains.
#include "frr/reverse_metric/proof/watcher.hpp"

#include <algorithm>

#include "frr/reverse_metric/proof/database.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

constexpr std::chrono::milliseconds kTick{100};
// Under churn, reading the database for the echoes takes at most a tenth of isisd's time.
constexpr int kRestPerRenewalTime = 9;

bool is_operators_drain(const Interface& interface) {
  return std::any_of(kLevels.begin(), kLevels.end(), [&](int level) {
    const auto wanted = interface.wanted(level);
    return wanted && (wanted->source == Source::kConfig || wanted->source == Source::kDrain);
  });
}

}  // namespace

void Watcher::follow_drains() {
  for (isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    if (is_operators_drain(Interface::of(circuit))) {
      watch(circuit);
    }
  }
  if (Area::of(area_).drain_source() != nullptr) {
    watch_router();
  }
}

LinkWatch& Watcher::watch(isis_circuit& circuit) {
  keep_ticking();
  return links_.try_emplace(&circuit, circuit).first->second;
}

RouterWatch& Watcher::watch_router() {
  keep_ticking();
  return router_ ? *router_ : router_.emplace(area_);
}

void Watcher::keep_ticking() {
  if (!timer_.running()) {
    timer_.start(kTick);
  }
}

void Watcher::tick() {
  // One at a time, since closing a packet socket waits for the kernel.
  const auto ended = std::find_if(links_.begin(), links_.end(), [](const auto& link) {
    return !Interface::of(*link.first).wants_drain();
  });
  if (ended != links_.end()) {
    links_.erase(ended);
  }
  if (Area::of(area_).drain_source() == nullptr) {
    router_.reset();
  }
  if (links_.empty() && !router_) {
    return;
  }
  keep_ticking();

  if (routes_changed_ && Clock::now() >= next_renewal_) {
    renew_echoes();
  }
  for (auto& [circuit, link] : links_) {
    link.sample();
  }
  if (router_) {
    router_->sample();
  }
}

// So that the answers are there when the operator first looks.
void Watcher::renew_echoes() {
  const Time start = Clock::now();
  routes_changed_ = false;
  Survey survey;
  for (auto& [circuit, link] : links_) {
    Findings findings;
    std::vector<WayRound> unproved;
    if (families_share_topology(area_)) {
      unproved = check_database(Interface::of(*circuit), survey, findings);
    }
    link.test(findings.has_any() ? std::vector<WayRound>() : unproved, survey);
  }
  next_renewal_ = Clock::now() + kRestPerRenewalTime * (Clock::now() - start);
}

}  // namespace detour::frr::reverse_metric
