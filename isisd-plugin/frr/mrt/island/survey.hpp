// SPDX-License-Identifier: GPL-2.0-or-later
// What each router advertises, and whether it qualifies for our islands, as the database is now.
#pragma once

#include <optional>
#include <vector>

#include "frr/mrt/island/island.hpp"
#include "mrt/island/notice.hpp"

namespace detour::frr::mrt {

struct Survey {
  struct Island {
    IslandKey key;
    std::vector<Standing> standings;  // In the order of `routers`.
  };

  Advertisements routers;
  std::vector<Island> islands;

  // As output_limits.hpp counts them.
  [[nodiscard]] std::size_t items() const {
    return routers.size() * (1 + islands.size()) + routers.item_count();
  }
};

Survey survey_of(isis_area& area, int level);

// How the colour routes will move at the next change.
struct Switching {
  IslandNotice notice;
  bool ordered = false;
};

// Nothing unless the island has colour routes.
std::optional<Switching> switching_of(const Island& island);

}  // namespace detour::frr::mrt
