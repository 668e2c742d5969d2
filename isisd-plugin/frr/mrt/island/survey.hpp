// SPDX-License-Identifier: GPL-2.0-or-later
// What each router advertises, and whether it qualifies for our islands, as the database is now.
#pragma once

#include <vector>

#include "frr/mrt/island/common.hpp"
#include "mrt/island/island.hpp"

struct isis_area;

namespace detour::frr::mrt {

struct Survey {
  struct Island {
    IslandKey key;
    std::vector<Standing> standings;  // In the order of `routers`.
  };

  Advertisements routers;
  std::vector<Island> islands;
};

Survey survey_of(isis_area& area, int level);

}  // namespace detour::frr::mrt
