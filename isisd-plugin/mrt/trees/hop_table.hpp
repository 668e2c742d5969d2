// SPDX-License-Identifier: GPL-2.0-or-later
// The next hops that one router can have, numbered, and sets of them for ECMP.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "topology/topology.hpp"

namespace detour::mrt {

struct NextHop {
  topology::NodeId neighbor;    // Always a router.
  topology::NodeId lan;         // The pseudonode, or zero over a point-to-point link.
  topology::Metric metric = 0;  // As the computing router advertises the link.
  topology::ArcIndex arc = topology::kNoArc;

  [[nodiscard]] bool on_lan() const { return lan.is_pseudonode(); }
  friend bool operator==(const NextHop&, const NextHop&) = default;
};

using HopIndex = std::uint32_t;

// The first numbers are the source's arcs, in order. One that leads to a pseudonode is only half a
// next hop, so the pseudonode's own arcs are numbered after them, once for each such arc.
class HopTable {
 public:
  struct Lan {
    HopIndex attachment;
    topology::NodeIndex pseudonode;
    HopIndex first_member;
  };
  struct Hop {
    topology::ArcIndex arc;  // The source's.
    topology::NodeIndex neighbor;
  };

  HopTable(const topology::Topology& topology, topology::NodeIndex source);

  [[nodiscard]] topology::NodeIndex source() const { return source_; }
  [[nodiscard]] HopIndex size() const { return static_cast<HopIndex>(hops_.size()); }
  [[nodiscard]] const Hop& operator[](HopIndex index) const { return hops_[index]; }
  [[nodiscard]] std::span<const Lan> lans() const { return lans_; }
  [[nodiscard]] NextHop describe(HopIndex index) const;
  // The same neighbour over `arc`, a parallel link.
  [[nodiscard]] HopIndex beside(HopIndex index, topology::ArcIndex arc) const;
  [[nodiscard]] std::vector<HopIndex> cheapest_to(topology::NodeIndex neighbor) const;

 private:
  [[nodiscard]] topology::Metric cost(HopIndex index) const;

  const topology::Topology* topology_;
  topology::NodeIndex source_;
  std::vector<Hop> hops_;
  std::vector<Lan> lans_;
};

// Destinations far outnumber the distinct sets of next hops, so each keeps only a set's number.
class HopSets {
 public:
  using Id = std::uint32_t;
  static constexpr Id kEmpty = 0;

  explicit HopSets(HopIndex hop_count);

  static constexpr Id only(HopIndex hop) { return hop + 1; }
  // In rising order. The span is good until the next union.
  [[nodiscard]] std::span<const HopIndex> members(Id set) const {
    return std::span(members_).subspan(first_[set], first_[set + 1] - first_[set]);
  }
  [[nodiscard]] bool contains(Id set, HopIndex hop) const;
  // `hops` is in rising order, and is not one of these sets.
  Id add(std::span<const HopIndex> hops);
  // Throws TooLarge.
  Id unite(Id a, Id b) {
    if (a == b || b == kEmpty) {
      return a;
    }
    return a == kEmpty ? b : unite_distinct(a, b);
  }

 private:
  Id unite_distinct(Id a, Id b);

  std::vector<std::uint32_t> first_;
  std::vector<HopIndex> members_;
  std::unordered_map<std::uint64_t, Id> unions_;
  std::vector<HopIndex> merged_;
  std::size_t merge_work_ = 0;
};

}  // namespace detour::mrt
