// SPDX-License-Identifier: GPL-2.0-or-later
// The routes that the module keeps beside one of zebra's routing tables.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <map>
#include <utility>

#include "common/clock.hpp"
#include "standby/protection.hpp"
#include "topology/prefix.hpp"

namespace detour::standby {

using topology::Prefix;

struct RouteChange {
  const Prefix& prefix;
  Slot slot;
  const Hops& hops;  // Empty to delete.
  const std::optional<wire::IpAddress>& source;
  bool is_new;
};

enum class Reach : std::uint8_t { kOnStandby, kReachable, kGone };

class Table {
 public:
  // BGP withdraws its routes when their gateway fails, and sends them again once it is back. A
  // withdrawal in earnest looks the same, until the others have been back for this long.
  static constexpr std::chrono::seconds kOrphanTime{5};

  Table(StateOf state_of, std::function<void(const RouteChange&)> apply)
      : state_of_(std::move(state_of)), apply_(std::move(apply)) {}

  // These two return whether the prefix's protection changed.
  // zebra has installed a route.
  bool set(const Prefix& prefix, Protection protection);
  // It has none installed. `is_offered`: it holds one that it cannot use.
  bool lose(const Prefix& prefix, bool is_offered);

  void forget(const Prefix& prefix);
  void forget_all();
  // For when `state_of` has new answers.
  void review();

  // Call it every second or so while there are any.
  void expire_orphans(Time now, const std::function<Reach(const Gateway&)>& reach_of);
  [[nodiscard]] bool has_orphans() const { return orphans_ > 0; }

  [[nodiscard]] const Protection* find(const Prefix& prefix) const;
  [[nodiscard]] bool has_failed(const Prefix& prefix) const;
  [[nodiscard]] bool has_exits() const { return with_exits_ > 0; }

 private:
  struct Use {
    Outcome outcome;
    std::size_t routes = 0;
  };
  using Shared = std::map<Protection, Use>::iterator;
  struct Entry {
    Shared shared;
    bool orphan = false;
  };
  using Entries = std::map<Prefix, Entry>;

  void send(const Prefix& prefix, const Outcome& before, const Outcome& after,
            const std::optional<wire::IpAddress>& source, bool same_source = true) const;
  void release(const Entry& entry);
  Entries::iterator erase(Entries::iterator entry);

  StateOf state_of_;
  std::function<void(const RouteChange&)> apply_;
  std::map<Protection, Use> protections_;
  Entries entries_;
  std::size_t with_exits_ = 0;
  std::size_t orphans_ = 0;
  bool orphans_are_busy_ = false;
  Time orphans_until_;
};

}  // namespace detour::standby
