// SPDX-License-Identifier: GPL-2.0-or-later
// Next hops and alternates for prefixes, as named proxy-nodes (RFC 7811, section 5.9).
#pragma once

#include <span>
#include <vector>

#include "mrt/island/advertisements.hpp"
#include "mrt/trees/proxy_attachment.hpp"
#include "mrt/trees/trees.hpp"
#include "topology/prefix.hpp"

namespace detour::mrt {

// Prefixes hang on finished trees, so a change of prefixes recomputes only this.
struct ProxyTable {
  struct Entry {
    topology::Prefix prefix;
    topology::Metric least_metric = 0;  // To be added to the costs of the proxy-node.
    std::uint32_t proxy = 0;
  };

  std::vector<Entry> entries;  // In order of prefix.
  std::vector<ProxyNode> proxies;
};

// Leaves out advertisers that the trees' topology lacks. Throws TooLarge.
ProxyTable attach_prefixes(const Trees& trees, std::vector<topology::AdvertisedPrefix> advertised,
                           RouterIds router_ids);

// The trees must outlive it.
class PrefixNextHops {
 public:
  using Entry = ProxyTable::Entry;

  // Throws TooLarge.
  PrefixNextHops(const Trees& trees, topology::NodeIndex source,
                 std::vector<topology::AdvertisedPrefix> advertised, RouterIds router_ids = {});

  [[nodiscard]] std::span<const Entry> entries() const { return table_.entries; }
  [[nodiscard]] std::span<const ProxyNode> proxies() const { return table_.proxies; }
  // Its destinations are proxy-nodes. A colour that the source delivers itself has no next hops.
  [[nodiscard]] const NextHops& next_hops() const { return next_hops_; }

 private:
  ProxyTable table_;
  NextHops next_hops_;
};

// By node index, for RouterIds.
std::vector<std::uint32_t> router_ids_of(const topology::Topology& topology,
                                         const Advertisements& routers);

}  // namespace detour::mrt
