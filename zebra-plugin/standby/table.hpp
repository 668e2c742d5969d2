// SPDX-License-Identifier: GPL-2.0-or-later
// The routes that the module keeps beside one of zebra's routing tables.
#pragma once

#include <bitset>
#include <chrono>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <set>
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

  struct World {
    StateOf state_of;
    std::function<Reach(const Gateway&)> reach_of;
    std::function<void(const RouteChange&)> apply;
  };

  explicit Table(World world) : world_(std::move(world)) {}

  // These three return whether the prefix's protection changed.
  // zebra has installed a route.
  bool set(const Prefix& prefix, Protection protection);
  // The same for a route that it installed earlier, and that may be out of date.
  bool refresh(const Prefix& prefix, Protection protection);
  // It has none installed. `is_offered`: it holds one that it cannot use.
  bool lose(const Prefix& prefix, bool is_offered);

  void forget(const Prefix& prefix);
  void forget_all();

  // The kernel has refused the route, or someone has removed it.
  void note_missing(const Prefix& prefix, Slot slot);
  void note_all_missing();

  // These two leave the work to catch_up(). For when the world has new answers:
  void review();
  // To send again what is missing:
  void retry();
  // Sends the changes of at most that many prefixes: the IGP's few first, and then a BGP table.
  // Returns whether that was all.
  bool catch_up(std::size_t most);

  // Call it every second or so while there are any.
  void expire_orphans(Time now);
  [[nodiscard]] bool has_orphans() const { return orphans_ > 0; }

  [[nodiscard]] const Protection* find(const Prefix& prefix) const;
  [[nodiscard]] bool has_failed(const Prefix& prefix) const;
  [[nodiscard]] bool is_in_kernel(const Prefix& prefix, Slot slot) const;
  [[nodiscard]] bool has_exits() const { return with_exits_ > 0; }
  // Those whose loss some route has an answer to.
  [[nodiscard]] std::set<int> protected_interfaces() const;

 private:
  struct Use {
    std::shared_ptr<const Outcome> outcome;
    std::size_t routes = 0;
    bool is_baseless = false;  // Each of its gateways has gone.
  };
  using Shared = std::map<Protection, Use>::iterator;
  struct Entry {
    Shared shared;
    std::shared_ptr<const Outcome> sent = {};
    std::bitset<kSlots.size()> missing = {};
    bool orphan = false;
  };
  using Entries = std::map<Prefix, Entry>;

  [[nodiscard]] Reach best_reach(const Protection& protection) const;
  bool decide_again(Shared shared, bool is_baseless) const;
  bool send(Entries::iterator entry, bool same_source = true) const;
  void start_catching_up();
  void release(const Entry& entry);
  Entries::iterator erase(Entries::iterator entry);

  World world_;
  std::map<Protection, Use> protections_;
  Entries entries_;
  std::set<Prefix> direct_;  // The entries that are not recursive.
  std::optional<Prefix> next_direct_;
  std::optional<Prefix> next_entry_;
  bool has_missing_ = false;
  std::size_t with_exits_ = 0;
  std::size_t orphans_ = 0;
  bool orphans_are_busy_ = false;
  Time orphans_until_;
};

}  // namespace detour::standby
