// SPDX-License-Identifier: GPL-2.0-or-later
// Finds each island afresh, without trees, to explain it.
#include "frr/mrt/survey.hpp"

#include "frr/lsdb/reader.hpp"
#include "frr/mrt/area_state.hpp"
#include "frr/mrt/database.hpp"
#include "frr/names.hpp"

namespace detour::frr {
namespace {

std::vector<mrt::Standing> find_standings(const MrtIsland& island,
                                          const mrt::Advertisements& routers) {
  const topology::Topology topology =
      read_topology(island.area(), island.level(), island.key().topology);
  const mrt::Island found =
      mrt::find_island(topology, routers, island.key(), topology.find(own_id(island.area())));
  std::vector<mrt::Standing> standings(routers.size(), mrt::Standing::kNoMBit);
  for (std::size_t index = 0; index < routers.size(); ++index) {
    if (const auto node = topology.find(routers.router(index)); node != topology::kNoNode) {
      standings[index] = found.standings[node];
    }
  }
  return standings;
}

}  // namespace

MrtSurvey survey_mrt(isis_area& area, int level) {
  MrtSurvey survey{read_advertisements(area, level, mrt_code_points(area)), {}};
  for (const MrtIsland* island : mrt_islands(area)) {
    if (island->level() == level) {
      survey.islands.push_back({island->key(), find_standings(*island, survey.routers)});
    }
  }
  return survey;
}

}  // namespace detour::frr
