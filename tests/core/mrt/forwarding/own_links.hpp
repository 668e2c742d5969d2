// SPDX-License-Identifier: GPL-2.0-or-later
// The adjacencies that a router of a test network has.
#pragma once

#include "core/mrt/trees/network.hpp"
#include "mrt/forwarding/colour_paths.hpp"

namespace detour::mrt::test {

// An interface's number is its link's place in the network's list. A neighbour's IPv4 address is
// 10.0.0.N, and it has no IPv6.
inline std::vector<mrt::Link> own_links(const Network& network, NodeId self) {
  std::vector<mrt::Link> found;
  int interface = 0;
  const auto add = [&](NodeId neighbor, NodeId pseudonode, topology::Metric metric) {
    const auto number = static_cast<std::uint8_t>(neighbor.system_id());
    found.push_back(
        {{neighbor, interface}, pseudonode, metric, wire::IpAddress{false, {10, 0, 0, number}}});
  };
  for (const Link& link : network.links) {
    if (link.b == self) {
      add(link.a, {}, link.b_to_a);
    } else if (link.a == self && !link.b.is_pseudonode()) {
      add(link.b, {}, link.a_to_b);
    } else if (link.a == self) {
      std::set<NodeId> members{self};
      for (const Link& other : network.links) {
        if (other.b == link.b && members.insert(other.a).second) {
          add(other.a, link.b, link.a_to_b);
        }
      }
    }
    ++interface;
  }
  return found;
}

inline ColourPaths::Inputs inputs_of(const Network& network, NodeId self) {
  const auto topology = network.topology();
  const auto trees =
      std::make_shared<const Trees>(topology, network.island(*topology), topology->find(self));
  LinkBindings bindings(*trees);
  bindings.update(own_links(network, self), false);
  return {trees, bindings};
}

}  // namespace detour::mrt::test
