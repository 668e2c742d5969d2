// SPDX-License-Identifier: GPL-2.0-or-later
// The module's `debug isis` flags.
#include "frr/support/debug.hpp"

#include "frr/support/command.hpp"

namespace detour::frr {

int DebugFlag::set(const Command& command) {
  on = !command.negated();
  if (command.out().node != CONFIG_NODE) {
    vty_out(&command.out(), "IS-IS %s debugging is %s\n", keyword, on ? "on" : "off");
  }
  return CMD_SUCCESS;
}

int DebugFlag::show(vty& out, bool as_configuration) const {
  if (!on) {
    return 0;
  }
  vty_out(&out, as_configuration ? "debug isis %s\n" : "IS-IS %s debugging is on\n", keyword);
  return 1;
}

}  // namespace detour::frr
