// SPDX-License-Identifier: GPL-2.0-or-later
// When the allowance is short, tunnels in use go first, and then the most overdue.
#include "fast_reroute/prover.hpp"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

namespace detour::fast_reroute {
namespace {

// An older answer says nothing of the present.
constexpr std::chrono::seconds kLongestRoundTrip{2};

// Idle tunnels share their wake-ups.
Time on_the_beat(Time time) {
  constexpr std::chrono::seconds kBeat{1};
  return time + kBeat / 2 - (time + kBeat / 2).time_since_epoch() % kBeat;
}

}  // namespace

bool ProbeAllowance::spend(Time now) {
  constexpr auto kEach = std::chrono::microseconds(std::chrono::seconds(1)) / kPerSecond;
  const Time until = std::max(spent_until_, now - std::chrono::seconds(2)) + kEach;
  if (until > now) {
    return false;
  }
  spent_until_ = until;
  return true;
}

bool Prover::want(const Tunnels& tunnels, Time now) {
  std::erase_if(tunnels_, [&](const auto& entry) { return !tunnels.contains(entry.first); });
  bool is_any_due = false;
  for (const auto& [end, is_in_use] : tunnels) {
    const auto [entry, is_new] = tunnels_.try_emplace(end, Tunnel{now});
    Tunnel& tunnel = entry->second;
    if (std::exchange(tunnel.is_in_use, is_in_use) != is_in_use) {
      tunnel.due = is_in_use ? now : tunnel.due;
      tunnel.misses = 0;
    }
    is_any_due = is_any_due || is_new || tunnel.due == now;
  }
  return is_any_due;
}

Clock::duration Prover::idle_interval() const {
  return std::max<Clock::duration>(kIdleInterval,
                                   static_cast<int>(tunnels_.size()) * kIdleIntervalPerTunnel);
}

void Prover::judge(Tunnel& tunnel, Time now) {
  const auto longest = *std::max_element(tunnel.round_trips.begin(), tunnel.round_trips.end());
  const auto on_their_way = 2 * longest / (tunnel.is_in_use ? kInUseRetry : kIdleRetry);
  if (!tunnel.refuted_since && tunnel.misses >= kLeastMisses + on_their_way) {
    tunnel.is_proved = false;
    tunnel.refuted_since = now;
    has_news_ = true;
  }
}

Time Prover::advance(Time now, ProbeAllowance& allowance,
                     const std::function<void(const wire::IpAddress&)>& send) {
  std::vector<std::tuple<bool, Time, wire::IpAddress>> due;
  Time next = Time::max();
  for (auto& [end, tunnel] : tunnels_) {
    if (tunnel.due <= now) {
      judge(tunnel, now);
      due.emplace_back(!tunnel.is_in_use, tunnel.due, end);
    } else {
      next = std::min(next, tunnel.due);
    }
  }
  std::sort(due.begin(), due.end());
  for (const auto& [is_idle, since, end] : due) {
    if (!allowance.spend(now)) {
      return std::min(next, now + (is_idle ? kIdleRetry : kInUseRetry));
    }
    Tunnel& tunnel = tunnels_.at(end);
    if (tunnel.refuted_since) {
      tunnel.due = on_the_beat(now + idle_interval() / 2);
    } else {
      tunnel.due = now + (is_idle ? kIdleRetry : kInUseRetry);
      ++tunnel.misses;
    }
    next = std::min(next, tunnel.due);
    send(end);
  }
  return next;
}

void Prover::note_answer(const wire::IpAddress& end, std::size_t way_back, Time sent_at,
                         Time arrival) {
  const auto found = tunnels_.find(end);
  if (found == tunnels_.end() || way_back >= kWaysBack || sent_at > arrival ||
      sent_at < arrival - kLongestRoundTrip) {
    return;
  }
  Tunnel& tunnel = found->second;
  has_news_ = !std::exchange(tunnel.is_proved, true) || has_news_;
  tunnel.refuted_since.reset();
  tunnel.misses = 0;
  // The work that follows a failure would make it seem longer, and so put off the verdict.
  if (!tunnel.is_in_use) {
    tunnel.round_trips.at(way_back) = arrival - sent_at;
  }
  tunnel.due = tunnel.is_in_use ? std::max(tunnel.due, sent_at + kInUseInterval)
                                : on_the_beat(sent_at + idle_interval());
}

bool Prover::is_proved(const wire::IpAddress& end) const {
  const auto found = tunnels_.find(end);
  return found != tunnels_.end() && found->second.is_proved;
}

std::optional<Time> Prover::refuted_since(const wire::IpAddress& end) const {
  const auto found = tunnels_.find(end);
  return found != tunnels_.end() ? found->second.refuted_since : std::nullopt;
}

bool Prover::take_news() { return std::exchange(has_news_, false); }

}  // namespace detour::fast_reroute
