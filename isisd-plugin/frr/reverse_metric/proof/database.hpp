// SPDX-License-Identifier: GPL-2.0-or-later
// What the link-state database shows of a link's use, checked against our own adjacencies.
#pragma once

#include <vector>

#include "frr/reverse_metric/proof/findings.hpp"
#include "frr/reverse_metric/proof/ways_round.hpp"

namespace detour::frr::reverse_metric {

// Whether our LSPs of the level are waiting to report a change of any link.
void check_own_lsps(isis_area& area, int level, Findings& findings);

// Gives the ways round that only an echo can show to carry their family.
std::vector<WayRound> check_database(const Interface& interface, Survey& survey,
                                     Findings& findings);

}  // namespace detour::frr::reverse_metric
