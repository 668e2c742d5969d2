// SPDX-License-Identifier: GPL-2.0-or-later
// Chooses the repair of each route of one island and address family.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "fast_reroute/avoidance.hpp"
#include "fast_reroute/repair.hpp"
#include "mrt/trees/proxy_nodes.hpp"

namespace detour::fast_reroute {

class RepairTable {
 public:
  // A router's addresses, if it unwraps the family.
  using TunnelEnds = PerColour<std::optional<wire::IpAddress>>;

  struct Inputs {
    std::shared_ptr<const Avoidance> avoidance;
    LinkBindings bindings;
    ProxyTable prefixes;
    std::vector<TunnelEnds> ends;  // By node index.
    bool ipv6 = false;
    bool has_exits = true;  // Whether routers can send an unwrapped packet out of the island.
  };

  explicit RepairTable(Inputs inputs);

  // Routes with the same answer share it.
  std::shared_ptr<const Repair> find(const topology::Prefix& prefix,
                                     const std::shared_ptr<const OrdinaryHops>& hops);

 private:
  // What one failure must take for a route to lose all its next hops.
  struct Exposure {
    std::vector<HopIndex> hops;
    std::optional<int> interface;
    topology::NodeIndex neighbor = topology::kNoNode;
  };
  struct Answer {
    std::shared_ptr<const OrdinaryHops> hops;
    std::shared_ptr<const Repair> repair;
  };

  [[nodiscard]] const Trees& trees() const { return in_.avoidance->trees(); }
  [[nodiscard]] std::optional<Exposure> exposure_of(const OrdinaryHops& hops) const;
  Repair choose(const ProxyNode& proxy, const OrdinaryHops& hops);
  [[nodiscard]] Repair through(const Attachment& end, const Exposure& exposure) const;
  [[nodiscard]] Repair straight_to(topology::NodeIndex neighbor, const Exposure& exposure) const;
  [[nodiscard]] std::vector<Gateway> gateways_to(topology::NodeIndex neighbor,
                                                 std::optional<int> avoided) const;
  bool backups_avoid(topology::NodeIndex failed, const ProxyNode& proxy, const OrdinaryHops& hops);
  const std::vector<topology::Distance>& distances_from(topology::NodeIndex node);

  Inputs in_;
  std::map<LinkId, HopIndex> hop_of_;
  std::vector<Answer> answers_;  // The last for each proxy-node.
  std::map<topology::NodeIndex, std::vector<topology::Distance>> distances_;
};

// For a route that the trees cannot serve.
std::shared_ptr<const Repair> repair_without_trees(const OrdinaryHops& hops, RepairKind cause);

}  // namespace detour::fast_reroute
