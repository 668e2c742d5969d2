// SPDX-License-Identifier: GPL-2.0-or-later
// Where traffic goes without a link or a router, and what is left without a path.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "reverse_metric/config.hpp"
#include "topology/prefix.hpp"
#include "topology/spf.hpp"

namespace detour::reverse_metric {

// From one router to another.
using RouterPair = std::pair<NodeId, NodeId>;

// The shortest paths in both directions between one router and each of its former neighbours.
class WaysRound {
 public:
  struct Way {
    // The routers of one shortest path, ends included. Empty if there is none.
    std::vector<NodeId> there;
    std::vector<NodeId> back;
    // Every hop of every shortest path, both ways.
    std::vector<RouterPair> hops;

    [[nodiscard]] bool exists() const { return !there.empty() && !back.empty(); }
  };

  // The topology lacks the link, and must outlive this.
  WaysRound(const topology::Topology& topology, NodeId self, topology::MaxMetric max_metric);

  [[nodiscard]] Way to(NodeId neighbor) const;

 private:
  // From `end` to this router, by falling distances.
  std::vector<NodeId> descend(topology::NodeIndex end, bool toward_self,
                              std::vector<RouterPair>& hops) const;

  const topology::Topology& topology_;
  topology::NodeIndex self_;
  topology::MaxMetric max_metric_;
  std::vector<topology::Distance> from_self_;
  std::vector<topology::Distance> to_self_;
};

// Two neighbours of `node`, neither of them `ignored`, with a shortest path through it.
std::optional<RouterPair> find_transit(const topology::Topology& topology, NodeId node,
                                       topology::MaxMetric max_metric, NodeId ignored = {});

// The routers that only `router` joins to the largest part of the rest.
std::vector<NodeId> find_stranded(const topology::Topology& topology, NodeId router,
                                  topology::MaxMetric max_metric);

// A router whose default route leads to `router`, which is one of the `attached`.
std::optional<NodeId> find_default_user(const topology::Topology& topology, NodeId router,
                                        std::span<const NodeId> attached,
                                        topology::MaxMetric max_metric);

// One topology lists a link whichever address families run on it. All that shows is whether both
// ends advertise a subnet of the family.
struct FamilyEvidence {
  bool complete = true;  // Every hop has such a subnet.
  // A hop with a subnet of the other family only, among links that have both.
  std::optional<RouterPair> suspect{};
};

// `drained` is the link that the hops replace.
FamilyEvidence find_family_evidence(std::span<const RouterPair> hops, RouterPair drained,
                                    std::span<const topology::AdvertisedPrefix> prefixes,
                                    bool ipv6);

}  // namespace detour::reverse_metric
