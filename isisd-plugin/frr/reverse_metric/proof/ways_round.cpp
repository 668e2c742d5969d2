// SPDX-License-Identifier: GPL-2.0-or-later
// How each neighbour on a link is reached without it, in each plane that the link carries.
#include "frr/reverse_metric/proof/ways_round.hpp"

#include <algorithm>
#include <set>

#include "frr/support/lists.hpp"
#include "topology/builder.hpp"

namespace detour::frr::reverse_metric {
namespace {

using topology::ArcIndex;
using topology::NodeIndex;

ArcIndex arc_with(const topology::Topology& topology, topology::IndexRange parallel,
                  Metric metric) {
  for (const ArcIndex index : parallel) {
    if (topology.arc(index).metric == metric) {
      return index;
    }
  }
  return parallel.limit - 1;
}

}  // namespace

std::vector<NodeId> neighbors_in(const isis_circuit& circuit, const Plane& plane) {
  std::vector<NodeId> neighbors;
  if (is_in_service(circuit, plane.level)) {
    for (const isis_adjacency* adjacency : up_adjacencies(circuit, plane.level)) {
      if (carries(*adjacency, plane)) {
        neighbors.push_back(router_id_of(adjacency->sysid));
      }
    }
  }
  return neighbors;
}

topology::Topology without_link(const Interface& interface, const Plane& plane, Survey& survey) {
  const isis_circuit& circuit = interface.circuit();
  const topology::Topology& topology = survey.topology(*circuit.area, plane);
  const NodeIndex self = topology.find(own_id(*circuit.area));
  if (self == topology::kNoNode) {
    return topology;
  }
  std::set<NodeId> kept;
  for (const isis_circuit& other : elements<isis_circuit>(circuit.area->circuit_list)) {
    if (&other != &circuit && !neighbors_in(other, plane).empty()) {
      kept.insert(listed_neighbor(other, plane.level));
    }
  }

  std::vector<ArcIndex> cut;
  for (const topology::Arc& arc : topology.arcs(self)) {
    const auto outward = topology.arcs_between(self, arc.to);
    const auto inward = topology.arcs_between(arc.to, self);
    if (!kept.contains(topology.id(arc.to))) {
      for (const auto& parallel : {outward, inward}) {
        for (const ArcIndex index : parallel) {
          cut.push_back(index);
        }
      }
    } else if (topology.id(arc.to) == listed_neighbor(circuit, plane.level)) {
      const auto far = interface.far_entries(plane.level).candidates(plane.mt_id);
      cut.push_back(arc_with(topology, outward, circuit.reach[plane.level - 1].metric));
      cut.push_back(arc_with(topology, inward, far.empty() ? 0 : far.back()));
    }
  }
  return with_arcs_cut(topology, cut);
}

std::vector<WayRound> find_ways_round(const Interface& interface, const Plane& plane,
                                      Survey& survey) {
  isis_area& area = *interface.circuit().area;
  const std::vector<NodeId> neighbors = neighbors_in(interface.circuit(), plane);
  if (neighbors.empty()) {
    return {};
  }
  const topology::Topology rest = without_link(interface, plane, survey);
  const WaysRound ways(rest, own_id(area), max_metric_of(area));
  std::vector<WayRound> found;
  for (const NodeId neighbor : neighbors) {
    WayRound& round = found.emplace_back(WayRound{plane, neighbor, ways.to(neighbor), {}});
    if (plane.mt_id == ISIS_MT_IPV4_UNICAST && families_share_topology(area)) {
      round.evidence =
          find_family_evidence(round.way.hops, {own_id(area), neighbor},
                               survey.prefixes(area, plane.level), plane.family == AF_INET6);
    }
  }
  return found;
}

std::optional<std::string> objection_to(const isis_area& area, const WayRound& round) {
  const std::string neighbor = display_name(area, round.neighbor);
  if (!round.way.exists()) {
    return "There is no other path " + std::string(round.way.there.empty() ? "to " : "from ") +
           neighbor + " for " + describe(round.plane) + ". Provide one first.";
  }
  if (const auto& hop = round.evidence.suspect) {
    const std::string family = round.plane.family == AF_INET6 ? "IPv6" : "IPv4";
    return "The way round to " + neighbor + " may not carry " + family + ": " +
           display_name(area, hop->first) + " and " + display_name(area, hop->second) +
           " advertise no " + family + " subnet for their link. Enable IS-IS for " + family +
           " there, or use \"topology ipv6-unicast\".";
  }
  return std::nullopt;
}

std::optional<std::string> other_users_of_lan(const isis_circuit& circuit, const Plane& plane,
                                              Survey& survey) {
  isis_area& area = *circuit.area;
  const auto users =
      find_transit(survey.topology(area, plane), listed_neighbor(circuit, plane.level),
                   max_metric_of(area), own_id(area));
  if (!users) {
    return std::nullopt;
  }
  const std::string fact = display_name(area, users->first) + " reaches " +
                           display_name(area, users->second) + " over the LAN on " +
                           circuit.interface->name;
  if (!is_dis(circuit, plane.level)) {
    return fact + ".";
  }
  return fact + ", and that path fails with this router, its DIS. Make another member the DIS " +
         "with \"isis priority\", or drain the whole LAN.";
}

}  // namespace detour::frr::reverse_metric
