// SPDX-License-Identifier: GPL-2.0-or-later
// The database as one command sees it: each part is read once, however many interfaces ask.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "frr/lsdb/planes.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/support/names.hpp"
#include "reverse_metric/drain.hpp"

namespace detour::frr::reverse_metric {

class Survey {
 public:
  const detour::reverse_metric::PathsThrough& paths(isis_area& area, const Plane& plane) {
    const std::pair key{&area, plane};
    if (!paths_.contains(key)) {
      paths_.try_emplace(key, read_topology(area, plane), own_id(area), max_metric_of(area));
    }
    return paths_.at(key);
  }

  const topology::Topology& topology(isis_area& area, const Plane& plane) {
    return paths(area, plane).topology();
  }

  // Of both families, in topology 0.
  const std::vector<topology::AdvertisedPrefix>& prefixes(isis_area& area, int level) {
    const std::pair key{&area, level};
    if (!prefixes_.contains(key)) {
      prefixes_[key] = read_prefixes(area, level, 0);
    }
    return prefixes_.at(key);
  }

 private:
  std::map<std::pair<const isis_area*, Plane>, detour::reverse_metric::PathsThrough> paths_;
  std::map<std::pair<const isis_area*, int>, std::vector<topology::AdvertisedPrefix>> prefixes_;
};

}  // namespace detour::frr::reverse_metric
