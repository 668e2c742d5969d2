// SPDX-License-Identifier: GPL-2.0-or-later
// How each neighbour on a link is reached without it, in each plane that the link carries.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frr/reverse_metric/interface.hpp"
#include "frr/reverse_metric/proof/survey.hpp"
#include "reverse_metric/way_round.hpp"

namespace detour::frr::reverse_metric {

// Those with which the link is in service in the plane.
std::vector<NodeId> neighbors_in(const isis_circuit& circuit, const Plane& plane);

// Also without this router's other entries that no adjacency of the plane stands behind.
topology::Topology without_link(const Interface& interface, const Plane& plane, Survey& survey);

struct WayRound {
  Plane plane;
  NodeId neighbor;
  WaysRound::Way way;
  FamilyEvidence evidence;
};

std::vector<WayRound> find_ways_round(const Interface& interface, const Plane& plane,
                                      Survey& survey);

// A sentence on a way that is missing, or may not carry the family.
std::optional<std::string> objection_to(const isis_area& area, const WayRound& round);

// A sentence on the others who use the LAN, if any do.
std::optional<std::string> other_users_of_lan(const isis_circuit& circuit, const Plane& plane,
                                              Survey& survey);

}  // namespace detour::frr::reverse_metric
