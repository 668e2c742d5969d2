// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps a watch for each of an instance's drains. With none, it has no socket and no timer.
#pragma once

#include <map>
#include <optional>

#include "frr/reverse_metric/proof/watch.hpp"

namespace detour::frr::reverse_metric {

class Watcher : public KeptFor<Watcher, isis_area> {
 public:
  explicit Watcher(isis_area& area) : area_(area) {}

  // Starts to watch the drains that an operator asked for. Automatic ones, of which there can be
  // hundreds at once, are watched only from when someone asks for their state.
  void follow_drains();
  void routes_changed() { routes_changed_ = true; }
  void forget_circuit(isis_circuit& circuit) { links_.erase(&circuit); }

  LinkWatch& watch(isis_circuit& circuit);
  RouterWatch& watch_router();

 private:
  void keep_ticking();
  void tick();
  void renew_echoes();

  isis_area& area_;
  std::map<isis_circuit*, LinkWatch> links_;
  std::optional<RouterWatch> router_;
  bool routes_changed_ = true;
  Time next_renewal_;
  Timer timer_{[this] { tick(); }};
};

}  // namespace detour::frr::reverse_metric
