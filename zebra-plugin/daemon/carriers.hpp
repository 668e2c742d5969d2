// SPDX-License-Identifier: GPL-2.0-or-later
// Makes the kernel act on a lost carrier, which for a real NIC it may put off for a second.
//
// Linux handles such devices' events in one batch a second, over all namespaces. From 6.8, asking
// for the device makes it handle that one. Before, the answer shows the carrier gone, and marking
// the device dormant has the same effect.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "common/clock.hpp"
#include "daemon/zebra.hpp"
#include "frr/support/timer.hpp"

namespace detour::standby {

class Carriers {
 public:
  using Interfaces = std::map<ns_id_t, std::set<int>>;

  explicit Carriers(std::function<Interfaces()> wanted) : wanted_(std::move(wanted)) {}

  // The wanted interfaces may be others.
  void note_change();
  void note_link_event();

 private:
  void choose();
  void poll();

  std::function<Interfaces()> wanted_;
  Interfaces polled_;
  Interfaces marked_;
  Time alert_until_;
  frr::Timer choice_timer_{[this] { choose(); }};
  frr::Timer poll_timer_{[this] { poll(); }};
};

}  // namespace detour::standby
