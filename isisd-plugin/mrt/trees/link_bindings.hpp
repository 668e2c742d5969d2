// SPDX-License-Identifier: GPL-2.0-or-later
// Ties each next hop of the trees to one of this router's links, for as long as the trees last.
#pragma once

#include <compare>
#include <optional>
#include <vector>

#include "mrt/trees/trees.hpp"
#include "wire/mrt.hpp"

namespace detour::mrt {

// Stays the same when a link flaps, or when its metric or its LAN's DIS changes.
struct LinkId {
  topology::NodeId neighbor;
  int interface = 0;

  friend auto operator<=>(const LinkId&, const LinkId&) = default;
};

// An adjacency that is up.
struct Link {
  LinkId id;
  topology::NodeId lan;                    // The pseudonode, or zero on a point-to-point link.
  std::optional<topology::Metric> metric;  // As in our LSP, if the link is there yet.
  std::optional<wire::IpAddress> ipv4_gateway = {};
  std::optional<wire::IpAddress> ipv6_gateway = {};
};

// An LSP tells links apart by neighbour, LAN and metric alone. Looking those up afresh would move a
// colour onto the other's link when one of two parallel links fails, and lose a LAN with its DIS.
class LinkBindings {
 public:
  LinkBindings() = default;
  explicit LinkBindings(std::vector<NextHop> hops);
  // For every hop of its table.
  explicit LinkBindings(const Trees& trees);

  // While `holding`, our LSP may be newer than the next hops.
  void update(std::vector<Link> links, bool holding);

  // Null if that link is not up.
  [[nodiscard]] const Link* find(LinkId id) const;

  // The link may be down.
  [[nodiscard]] std::optional<LinkId> operator[](HopIndex hop) const { return bound_[hop]; }

 private:
  std::vector<NextHop> hops_;
  std::vector<std::optional<LinkId>> bound_;
  std::vector<Link> links_;  // In order of ID.
};

}  // namespace detour::mrt
