// SPDX-License-Identifier: GPL-2.0-or-later
// Next hops and alternates for prefixes, as named proxy-nodes (RFC 7811, section 5.9).
#pragma once

#include <span>
#include <vector>

#include "mrt/trees/proxy_attachment.hpp"
#include "mrt/trees/trees.hpp"
#include "topology/prefix.hpp"

namespace detour::mrt {

// Prefixes hang on finished trees, so a change of prefixes recomputes only this. The trees must
// outlive it.
class PrefixNextHops {
 public:
  struct Entry {
    topology::Prefix prefix;
    topology::Metric least_metric = 0;  // To be added to the costs of the proxy-node.
    std::uint32_t proxy = 0;
  };

  // Leaves out advertisers that the trees' topology lacks. Throws TooLarge.
  PrefixNextHops(const Trees& trees, topology::NodeIndex source,
                 std::vector<topology::AdvertisedPrefix> advertised, RouterIds router_ids = {});

  // In order of prefix.
  [[nodiscard]] std::span<const Entry> entries() const { return table_.entries; }
  [[nodiscard]] std::span<const ProxyNode> proxies() const { return table_.proxies; }
  // Its destinations are proxy-nodes. A colour that the source delivers itself has no next hops.
  [[nodiscard]] const NextHops& next_hops() const { return next_hops_; }

 private:
  struct Table {
    std::vector<Entry> entries;
    std::vector<ProxyNode> proxies;
  };

  static Table make_table(const Trees& trees, std::vector<topology::AdvertisedPrefix> advertised,
                          RouterIds router_ids);

  Table table_;
  NextHops next_hops_;
};

}  // namespace detour::mrt
