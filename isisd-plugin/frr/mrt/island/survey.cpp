// SPDX-License-Identifier: GPL-2.0-or-later
// Finds each island afresh, without trees, to explain it.
#include "frr/mrt/island/survey.hpp"

#include "frr/lsdb/reader.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/mrt/island/database.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::mrt {
namespace {

std::vector<Standing> find_standings(const Island& island, const Advertisements& routers) {
  const topology::Topology topology =
      read_topology(island.area(), island.level(), island.key().topology);
  const Membership found =
      find_island(topology, routers, island.key(), topology.find(own_id(island.area())));
  std::vector<Standing> standings(routers.size(), Standing::kNoMBit);
  for (std::size_t index = 0; index < routers.size(); ++index) {
    if (const auto node = topology.find(routers.router(index)); node != topology::kNoNode) {
      standings[index] = found.standings[node];
    }
  }
  return standings;
}

}  // namespace

Survey survey_of(isis_area& area, int level) {
  Survey survey{read_advertisements(area, level, code_points_of(area)), {}};
  for (const Island* island : islands_of(area)) {
    if (island->level() == level) {
      survey.islands.push_back({island->key(), find_standings(*island, survey.routers)});
    }
  }
  return survey;
}

std::optional<Switching> switching_of(const Island& island) {
  if (island.key().profile != kIpForwardingProfile || !island.trees() ||
      !island.advertisements().has_colour_addresses()) {
    return std::nullopt;
  }
  const IslandView view = island.tracker().view();
  const IslandNotice notice = notice_of(view, island.advertisements(), island.key());
  return Switching{notice, moves_in_order(view, !notice.lacking)};
}

}  // namespace detour::frr::mrt
