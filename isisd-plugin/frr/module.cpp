// SPDX-License-Identifier: GPL-2.0-or-later
// Where the module starts. Each feature's start function lists every hook that it uses.
#include "frr/fast_reroute/start.hpp"
#include "frr/mrt/forwarding/start.hpp"
#include "frr/mrt/island/start.hpp"
#include "frr/mrt/trees/start.hpp"
#include "frr/reverse_metric/start.hpp"
#include "frr/support/command.hpp"
#include "frr/support/guard.hpp"
#include "frr/support/timer.hpp"

namespace detour::frr {

detour_event_loop* event_loop() { return master; }

void log_failure(const char* what) noexcept { flog_err(EC_DETOUR_INTERNAL, "detour: %s", what); }

namespace {

// isisd's command nodes exist only now.
void finish_starting(detour_event_loop* /*loop*/) {
  detour_register_error_codes();
  install_commands();
}

void start() {
  hook_register(frr_late_init, guarded<finish_starting>);
  reverse_metric::start();
  mrt::start_island();
  mrt::start_trees();
  mrt::start_forwarding(fast_reroute::add_state);
  fast_reroute::start();
}

}  // namespace
}  // namespace detour::frr

// The loader calls this once it has found isisd suitable. Gives 0 on success.
extern "C" int detour_module_start() { return detour::frr::guarded<detour::frr::start, 1>(); }
