// SPDX-License-Identifier: GPL-2.0-or-later
// Every router of a simulated network runs the real hold and switch-over, under a judge.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "mrt/forwarding/colour_paths.hpp"
#include "simulation/simulated_isis.hpp"

namespace detour::mrt::test {

class SimulatedForwarding {
 public:
  using Pairs = std::set<std::pair<int, int>>;

  // Without `patient`, the routers advertise no notice time.
  SimulatedForwarding(const Network& network, NoticeTimers timers, bool patient,
                      std::uint32_t seed);

  SimulatedIsis& isis() { return isis_; }
  EventQueue& queue() { return queue_; }
  // Of routers that are alive, with a working path between them.
  [[nodiscard]] Pairs joined_pairs() const;
  void set_alive(int number, bool alive);

  // From now on, every change of a route is a fault if it leaves one of these fewer colours.
  void demand(Pairs pairs, int colours);
  // The first, in words; empty if there is none.
  [[nodiscard]] const std::string& fault() const { return fault_; }

 private:
  using Table = std::vector<PerColour<std::vector<LinkId>>>;  // By destination.
  struct Router {
    Tracker tracker{{0, kIpForwardingProfile}};
    std::shared_ptr<const Trees> trees;
    LinkBindings bindings;
    ColourPaths paths;
    Table table;
  };

  void note_change(int number);
  void end_hold(int number);
  void update_paths(int number);
  void judge();
  [[nodiscard]] std::vector<bool> delivering(int destination, Colour colour) const;

  EventQueue queue_;
  SimulatedIsis isis_;
  Advertisements advertisements_;
  std::vector<Router> routers_;
  Pairs demanded_;
  int colours_ = 0;
  std::string fault_;
};

}  // namespace detour::mrt::test
