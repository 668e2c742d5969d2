// SPDX-License-Identifier: GPL-2.0-or-later
// MRT at one level of an instance: its islands, and the database changes that reach them.
#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "frr/counted.hpp"
#include "frr/mrt/island_state.hpp"
#include "frr/timer.hpp"
#include "mrt/advertisements.hpp"
#include "mrt/change_filter.hpp"

namespace detour::frr {

class MrtArea;

// Exists only while the level has a profile to advertise.
class MrtLevel : public Counted {
 public:
  MrtLevel(MrtArea& owner, int number);

  [[nodiscard]] MrtArea& owner() const { return owner_; }
  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] const std::vector<std::unique_ptr<MrtIsland>>& islands() const { return islands_; }
  [[nodiscard]] const mrt::Advertisements& advertisements() const { return advertisements_; }

  // Keeps the islands that are still wanted as they are.
  void set_profiles(const std::vector<wire::MrtProfile>& profiles);
  void set_advertisements(mrt::Advertisements advertisements);

  void note_lsp_change(const isis_lsp& lsp, bool removed);
  void note_new_code_points();
  // A hold in progress starts again, with the new time.
  void note_new_bounds();

 private:
  void note(mrt::Change change);
  void read_advertisements_again();
  void log_ignored_sub_tlvs(const mrt::Advertisements& next);

  MrtArea& owner_;
  int number_;
  mrt::ChangeFilter filter_;
  mrt::Advertisements advertisements_;
  Timer advertisements_timer_{[this] { read_advertisements_again(); }};
  std::chrono::steady_clock::time_point next_warning_;
  std::vector<std::unique_ptr<MrtIsland>> islands_;
};

}  // namespace detour::frr
