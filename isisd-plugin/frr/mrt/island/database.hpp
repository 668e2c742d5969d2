// SPDX-License-Identifier: GPL-2.0-or-later
// What one level's link-state database says about MRT.
#pragma once

#include <cstdint>
#include <string>

#include "common/clock.hpp"
#include "frr/mrt/island/common.hpp"
#include "mrt/island/advertisements.hpp"
#include "mrt/island/change_filter.hpp"
#include "mrt/island/tracker.hpp"

struct isis_area;
struct isis_lsp;

namespace detour::frr::mrt {

// It keeps the routers' advertisements as last read, and logs those that it ignores.
class Database {
 public:
  // The configuration must outlive it.
  Database(isis_area& area, int level, const Config& config);

  [[nodiscard]] isis_area& area() const { return area_; }
  [[nodiscard]] int level() const { return level_; }
  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] const Advertisements& advertisements() const { return advertisements_; }

  Change note_lsp(const isis_lsp& lsp, bool removed);
  // For new code points.
  void note_every_lsp();

  void read_advertisements();
  // Also reads the advertisements, in the same walk.
  Tracker::Reading read_topology(std::uint16_t mt_id);

 private:
  void set_advertisements(Advertisements next);

  isis_area& area_;
  int level_;
  const Config& config_;
  ChangeFilter filter_;
  Advertisements advertisements_;
  Time next_warning_;
};

Advertisements read_advertisements(isis_area& area, int level,
                                   const wire::MrtCodePoints& code_points);

// The hostname in the router's LSP, or its system ID. Fast enough to call for every router.
std::string advertised_name(isis_area& area, int level, topology::NodeId router);

}  // namespace detour::frr::mrt
