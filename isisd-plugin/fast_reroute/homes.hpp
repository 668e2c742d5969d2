// SPDX-License-Identifier: GPL-2.0-or-later
// Who advertises each prefix, which every router reads alike from the database.
//
// A router that cannot repair a prefix names one of those in its LSP. All prefixes of a named
// router then move at once, everywhere. The others keep their order, since each prefix has its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "topology/prefix.hpp"

namespace detour::fast_reroute {

class GivenUpRouters {
 public:
  // An LSP names no more than that for one family.
  static constexpr std::size_t kMostNamed = 32;
  static constexpr topology::NodeId kEveryRouter{};

  // Returns whether that is news.
  bool add(topology::NodeId router);
  [[nodiscard]] bool contains(topology::NodeId router) const;
  [[nodiscard]] const std::set<topology::NodeId>& named() const { return named_; }

 private:
  std::set<topology::NodeId> named_;
};

// Tells one set of routers from another.
struct HomesDigest {
  std::uint32_t count = 0;
  std::uint64_t sum = 0;

  [[nodiscard]] bool lacks_one_of(const HomesDigest& before) const {
    return count <= before.count && sum != before.sum;
  }
};

class Homes {
 public:
  explicit Homes(std::vector<topology::AdvertisedPrefix> prefixes);

  [[nodiscard]] const std::vector<topology::AdvertisedPrefix>& all() const { return prefixes_; }
  [[nodiscard]] HomesDigest digest(const topology::Prefix& prefix) const;
  [[nodiscard]] bool is_given_up(const topology::Prefix& prefix,
                                 const GivenUpRouters& routers) const;
  // The router to name for it: `preferred`, if that advertises it.
  [[nodiscard]] topology::NodeId to_name(const topology::Prefix& prefix,
                                         topology::NodeId preferred) const;

 private:
  [[nodiscard]] std::span<const topology::AdvertisedPrefix> of(
      const topology::Prefix& prefix) const;

  std::vector<topology::AdvertisedPrefix> prefixes_;
};

}  // namespace detour::fast_reroute
