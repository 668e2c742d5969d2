// SPDX-License-Identifier: GPL-2.0-or-later
// Answers "may I take this router out?" for an instance.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "frr/reverse_metric/proof/findings.hpp"
#include "frr/reverse_metric/proof/survey.hpp"

namespace detour::frr::reverse_metric {

// What no offset mends in a plane: routers that would be cut off, LANs that would lose their DIS,
// and what draws traffic here. It needs no drain.
void check_dependants(isis_area& area, const Plane& plane, Survey& survey, Findings& findings);

struct RouterProof {
  Findings findings;
  std::uint64_t forwarded_rate = 0;  // Packets a second.
};

// For an instance that has a router drain.
RouterProof prove_router(isis_area& area, Survey& survey);

}  // namespace detour::frr::reverse_metric
