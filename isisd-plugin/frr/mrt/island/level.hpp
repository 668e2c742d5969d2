// SPDX-License-Identifier: GPL-2.0-or-later
// MRT at one level of an instance: its islands, and the database changes that reach them.
#pragma once

#include <memory>
#include <vector>

#include "frr/mrt/island/island.hpp"
#include "frr/support/counted.hpp"
#include "frr/support/timer.hpp"

namespace detour::frr::mrt {

// Exists only while the level has a profile to advertise, or an island that it is leaving.
class Level : public Counted {
 public:
  // The configuration must outlive it.
  Level(isis_area& area, int number, const Config& config) : database_(area, number, config) {}

  [[nodiscard]] isis_area& area() const { return database_.area(); }
  [[nodiscard]] int number() const { return database_.level(); }
  [[nodiscard]] const std::vector<std::unique_ptr<Island>>& islands() const { return islands_; }

  [[nodiscard]] const Advertisements& advertisements() const { return database_.advertisements(); }
  [[nodiscard]] bool is_leaving_islands() const { return !leaving_.empty(); }

  // Keeps the islands that are still wanted as they are. Any other goes on, unseen, for as long as
  // it forwards: other routers send through this one until its LSP has left and they have moved.
  void set_profiles(const std::vector<wire::MrtProfile>& profiles);

  void note_lsp_change(const isis_lsp& lsp, bool removed);
  void note_new_code_points();
  // A hold in progress starts again, with the new time.
  void note_new_bounds();

 private:
  [[nodiscard]] std::vector<Island*> every_island() const;
  void note(Change change);
  void read_advertisements_again();

  Database database_;
  Timer advertisements_timer_{[this] { read_advertisements_again(); }};
  std::vector<std::unique_ptr<Island>> islands_;
  std::vector<std::unique_ptr<Island>> leaving_;
};

}  // namespace detour::frr::mrt
