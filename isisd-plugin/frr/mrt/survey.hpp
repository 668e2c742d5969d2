// SPDX-License-Identifier: GPL-2.0-or-later
// What each router advertises, and whether it qualifies for our islands, as the database is now.
#pragma once

#include <vector>

#include "mrt/island.hpp"

struct isis_area;

namespace detour::frr {

struct MrtSurvey {
  struct Island {
    mrt::IslandKey key;
    std::vector<mrt::Standing> standings;  // In the order of `routers`.
  };

  mrt::Advertisements routers;
  std::vector<Island> islands;
};

MrtSurvey survey_mrt(isis_area& area, int level);

}  // namespace detour::frr
