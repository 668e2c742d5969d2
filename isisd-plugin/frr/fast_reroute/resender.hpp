// SPDX-License-Identifier: GPL-2.0-or-later
// Sends every instance's routes to a zebra that has restarted, which isisd itself does not.
#pragma once

#include "frr/support/timer.hpp"

namespace detour::frr::fast_reroute {

class Resender {
 public:
  static Resender& instance();

  void note_connection();
  void stop() { timer_.cancel(); }

 private:
  void resend();

  bool was_connected_ = false;
  bool is_first_round_ = false;
  Timer timer_{[this] { resend(); }};
};

}  // namespace detour::frr::fast_reroute
