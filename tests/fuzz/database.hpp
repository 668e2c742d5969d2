// SPDX-License-Identifier: GPL-2.0-or-later
// Reads any octets as the link-state database of a small network.
#pragma once

#include <memory>
#include <vector>

#include "mrt/island/advertisements.hpp"
#include "topology/prefix.hpp"

namespace detour::fuzz {

struct Database {
  std::shared_ptr<const topology::Topology> topology;
  mrt::Advertisements advertisements;
  std::vector<topology::AdvertisedPrefix> prefixes;
};

// isisd itself parses links and prefixes, so those are records that a mutation is likely to keep
// meaningful. What the module parses is raw. Each record is a kind, a node, and then:
//
//   0 link      neighbour, metric, metric back      3 overload bit
//   1 entry     neighbour, metric (one way only)    4 fragment 0    length, TLVs
//   2 prefix    number, metric                      5 fragment 1    length, TLVs
//
// Nodes 0 to 9 are routers and 10 to 12 LANs. Until it is given one, a router's fragment 0 is an
// M-bit alone.
Database read_database(wire::ByteView input);

}  // namespace detour::fuzz
