// SPDX-License-Identifier: GPL-2.0-or-later
// isisd's identifiers as the core's values, and as names for people.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "topology/node_id.hpp"

struct isis_area;

namespace detour::frr {

// From a six-octet system ID, and from seven octets that end in a pseudonode number.
inline topology::NodeId router_id_of(const std::uint8_t* system_id) {
  return topology::NodeId::from_octets({system_id, topology::kSystemIdSize});
}
inline topology::NodeId node_id_of(const std::uint8_t* id) {
  return topology::NodeId::from_octets({id, topology::kNodeIdSize});
}

topology::NodeId own_id(const isis_area& area);

// The router's hostname, or its system ID if none is known; "r1.02" for a pseudonode. isisd has
// replaced all but printable ASCII. This searches a list, so it is not for every node of an area.
std::string display_name(const isis_area& area, topology::NodeId id);
// "eth1", or "eth1 and 2 more" for a count of three.
std::string first_and_more(const std::string& first, std::size_t count);
// The first few, and how many more there are.
std::string display_names(const isis_area& area, std::span<const topology::NodeId> ids);

}  // namespace detour::frr
