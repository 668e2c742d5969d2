// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps each island's bindings for as long as its trees last.
#include "frr/mrt/trees/bindings.hpp"

#include <map>

#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::mrt {
namespace {

struct Bound {
  std::shared_ptr<const Trees> trees;
  LinkBindings bindings;
};

std::map<const Island*, Bound>& all_bound() {
  static std::map<const Island*, Bound> all;
  return all;
}

template <typename Address>
std::optional<wire::IpAddress> first_address(const Address* addresses, unsigned count) {
  if (count == 0) {
    return std::nullopt;
  }
  return wire::IpAddress::from({reinterpret_cast<const std::uint8_t*>(addresses), sizeof(Address)});
}

std::vector<Link> read_links(const Island& island) {
  std::vector<Link> links;
  for (isis_adjacency& adjacency : elements<isis_adjacency>(island.area().adjacency_list)) {
    if (adjacency.adj_state != ISIS_ADJ_UP || (adjacency.level & island.level()) == 0 ||
        !adj_has_mt(&adjacency, island.key().topology)) {
      continue;
    }
    const isis_circuit& circuit = *adjacency.circuit;
    const isis_circuit_reach& entry = circuit.reach[island.level() - 1];
    links.push_back(
        {{router_id_of(adjacency.sysid), circuit.interface->ifindex},
         circuit.circ_type == CIRCUIT_T_BROADCAST ? node_id_of(entry.id) : topology::NodeId{},
         entry.advertised ? std::optional(entry.metric) : std::nullopt,
         first_address(adjacency.ipv4_addresses, adjacency.ipv4_address_count),
         first_address(adjacency.ll_ipv6_addrs, adjacency.ll_ipv6_count)});
  }
  return links;
}

}  // namespace

const LinkBindings& bindings_of(const Island& island) {
  Bound& bound = all_bound()[&island];
  if (bound.trees != island.trees()) {
    bound = {island.trees(), island.trees() ? LinkBindings(*island.trees()) : LinkBindings()};
  }
  bound.bindings.update(read_links(island), island.hold_remaining().has_value());
  return bound.bindings;
}

void forget_bindings(const Island& island) { all_bound().erase(&island); }

}  // namespace detour::frr::mrt
