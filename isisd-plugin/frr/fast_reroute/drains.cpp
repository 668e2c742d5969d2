// SPDX-License-Identifier: GPL-2.0-or-later
// Computes the trees that the drain would lead to.
#include "frr/fast_reroute/drains.hpp"

#include <algorithm>
#include <set>

#include "frr/fast_reroute/fast_reroute.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/support/names.hpp"
#include "mrt/trees/size_limit.hpp"

namespace detour::frr::fast_reroute {
namespace {

std::set<topology::Prefix> find_exposed(const Island& island, const Plane& plane,
                                        const topology::Topology& topology) {
  const topology::NodeIndex self = topology.find(own_id(island.area()));
  IslandGraph graph = find_island(topology, island.advertisements(), island.key(), self).graph;
  std::set<topology::Prefix> exposed;
  if (graph.root == topology::kNoNode) {
    return exposed;
  }
  const Trees trees(std::make_shared<const topology::Topology>(topology), std::move(graph), self,
                    max_metric_of(island.area()));
  const PrefixNextHops prefixes(trees, self, read_prefixes(island.area(), plane));
  for (const PrefixNextHops::Entry& entry : prefixes.entries()) {
    const std::span<const Alternate> alternates = prefixes.next_hops().alternates(entry.proxy);
    if (alternates.size() == 1 && alternates.front().protects() == Protection::kNone) {
      exposed.insert(exposed.end(), entry.prefix);
    }
  }
  return exposed;
}

}  // namespace

bool are_routes_moving(const isis_area& area) {
  const FastReroute* state = FastReroute::find(area);
  return state != nullptr && std::any_of(state->planes().begin(), state->planes().end(),
                                         [](const RepairPlane& one) { return one.is_moving(); });
}

std::optional<std::size_t> count_newly_exposed(isis_area& area, const Plane& plane,
                                               const topology::Topology& before,
                                               const topology::Topology& after) {
  const FastReroute* state = FastReroute::find(area);
  const bool ipv6 = plane.family == AF_INET6;
  const Island* island = state != nullptr && plane.family != AF_UNSPEC && state->unwraps(ipv6)
                             ? state->planes()[FastReroute::index_of(plane.level, ipv6)].island()
                             : nullptr;
  if (island == nullptr) {
    return std::nullopt;
  }
  try {
    const std::set<topology::Prefix> already = find_exposed(*island, plane, before);
    const std::set<topology::Prefix> then = find_exposed(*island, plane, after);
    return std::count_if(then.begin(), then.end(),
                         [&](const topology::Prefix& one) { return !already.contains(one); });
  } catch (const TooLarge&) {
    return std::nullopt;  // Then there are no repairs to lose.
  }
}

}  // namespace detour::frr::fast_reroute
