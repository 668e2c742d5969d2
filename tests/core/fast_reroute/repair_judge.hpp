// SPDX-License-Identifier: GPL-2.0-or-later
// Follows a packet along each repair of a network, with the failure in place.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "core/mrt/trees/judge.hpp"
#include "fast_reroute/repair_table.hpp"

namespace detour::mrt::test {

using namespace fast_reroute;

// One router's next hop to one prefix fails: its link, or the router at its far end.
struct RepairCase {
  NodeId source;
  topology::Prefix prefix;
  bool of_router = false;
  bool crosses_lan = false;
  bool has_path = false;         // The network still has one.
  bool has_island_path = false;  // To a member that has the prefix, or is its attachment.
  bool has_lfa = false;          // RFC 5286, or another equal-cost next hop.
  bool is_claimed = false;
  bool is_delivered = false;
};

// Every router gets a prefix of its own, beside the network's.
std::vector<RepairCase> judge_repairs(Network network);

}  // namespace detour::mrt::test
