// SPDX-License-Identifier: GPL-2.0-or-later
// Which tunnels packets come through, and when to send the next probe down each.
//
// A tunnel is proved by any answer, and refuted by several probes in a row that get none. Those are
// counted, not timed, so a router that was kept off the processor blames no tunnel for it.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>

#include "common/clock.hpp"
#include "wire/ip_address.hpp"

namespace detour::fast_reroute {

// For the whole router: so many probes a second, and twice that at once.
class ProbeAllowance {
 public:
  static constexpr int kPerSecond = 200;

  bool spend(Time now);

 private:
  Time spent_until_ = Time::min();
};

class Prover {
 public:
  // Each probe is two packets, which come back on different trees. One failure stops only one.
  static constexpr std::size_t kWaysBack = 2;
  static constexpr std::chrono::milliseconds kIdleInterval{2000};
  static constexpr std::chrono::milliseconds kIdleIntervalPerTunnel{40};
  static constexpr std::chrono::milliseconds kIdleRetry{250};
  static constexpr std::chrono::milliseconds kInUseInterval{100};
  static constexpr std::chrono::milliseconds kInUseRetry{25};
  static constexpr int kLeastMisses = 3;

  // By the far end's address: whether a route is waiting on the strength of it.
  using Tunnels = std::map<wire::IpAddress, bool>;

  // Returns whether that makes a probe due.
  bool want(const Tunnels& tunnels, Time now);
  // Call it after reading the answers. Returns when to call it again, or Time::max().
  Time advance(Time now, ProbeAllowance& allowance,
               const std::function<void(const wire::IpAddress&)>& send);
  void note_answer(const wire::IpAddress& end, std::size_t way_back, Time sent_at, Time arrival);

  [[nodiscard]] bool is_proved(const wire::IpAddress& end) const;
  [[nodiscard]] std::optional<Time> refuted_since(const wire::IpAddress& end) const;
  // Whether any tunnel has been proved or refuted since the last call.
  bool take_news();

 private:
  struct Tunnel {
    Time due;
    bool is_in_use = false;
    bool is_proved = false;
    std::optional<Time> refuted_since = {};
    int misses = 0;
    std::array<Clock::duration, kWaysBack> round_trips = {};
  };

  [[nodiscard]] Clock::duration idle_interval() const;
  void judge(Tunnel& tunnel, Time now);

  std::map<wire::IpAddress, Tunnel> tunnels_;
  bool has_news_ = false;
};

}  // namespace detour::fast_reroute
