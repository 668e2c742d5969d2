// SPDX-License-Identifier: GPL-2.0-or-later
// The module's `debug isis` flags.
#pragma once

struct vty;

namespace detour::frr {

class Command;

// As with isisd's own, a flag set in configuration mode or outside it is saved alike.
struct DebugFlag {
  const char* keyword;
  bool on = false;

  // The body of `[no] debug isis KEYWORD`.
  int set(const Command& command);
  // For isis_debug_show_hook: gives the number of lines printed.
  int show(vty& out, bool as_configuration) const;
};

}  // namespace detour::frr
