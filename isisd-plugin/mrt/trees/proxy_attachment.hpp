// SPDX-License-Identifier: GPL-2.0-or-later
// Where prefixes join an island: the proxy-node attachment routers (RFC 7811, 5.9.1 and 5.9.2).
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mrt/island/colour.hpp"
#include "mrt/trees/gadag.hpp"
#include "topology/spf.hpp"

namespace detour::mrt {

struct Advertiser {
  topology::NodeIndex router = topology::kNoNode;
  topology::Metric metric = 0;

  friend auto operator<=>(const Advertiser&, const Advertiser&) = default;
};

struct Attachment {
  topology::NodeIndex router = topology::kNoNode;
  // The loop-free island neighbour that the router hands over to; kNoNode if it has the prefix.
  topology::NodeIndex island_neighbor = topology::kNoNode;
  topology::Distance cost = topology::kUnreachable;

  [[nodiscard]] bool exists() const { return router != topology::kNoNode; }
};

// Stands for all prefixes that have the same advertisers with the same differences in metric.
struct ProxyNode {
  std::vector<Advertiser> advertisers;    // The least metric is 0.
  std::array<Attachment, 2> attachments;  // The cheaper first; on different routers.

  // Blue ends at the attachment router with the lower ID, and red at the other if there are two.
  [[nodiscard]] const Attachment& attachment(Colour colour) const;
};

// By node index. Equal costs go to the lowest router ID, or without these, the lowest system ID.
using RouterIds = std::span<const std::uint32_t>;

// Fills in the attachments. Throws TooLarge.
void attach_proxy_nodes(const Gadag& gadag, topology::MaxMetric max_metric, RouterIds router_ids,
                        std::span<ProxyNode> proxies);

}  // namespace detour::mrt
