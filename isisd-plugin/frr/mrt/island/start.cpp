// SPDX-License-Identifier: GPL-2.0-or-later
// Every hook and model that MRT signalling uses.
#include "frr/mrt/island/start.hpp"

#include "frr/mrt/island/area.hpp"
#include "frr/mrt/island/model.hpp"
#include "frr/mrt/island/origination.hpp"
#include "frr/mrt/island/show_advertisement.hpp"
#include "frr/support/command.hpp"
#include "frr/support/northbound.hpp"

namespace detour::frr::mrt {
namespace {

void lsp_changed(isis_lsp* lsp, bool removed) {
  if (Area* state = lsp->area != nullptr ? Area::find(*lsp->area) : nullptr) {
    state->note_lsp_change(*lsp, removed);
  }
}

void spf_done(isis_area* area, int level, std::int64_t microseconds) {
  if (Area* state = Area::find(*area)) {
    state->note_spf_run(level, std::chrono::microseconds(microseconds));
  }
}

void forget_area(isis_area* area) { Area::forget(*area); }

int show_debug(vty* out, bool as_configuration) { return debug.show(*out, as_configuration); }

}  // namespace

void start_island() {
  static YangModel model("frr-isisd-mrt");
  add_island_configuration(model);
  add_island_state(model);
  model.install();

#if DETOUR_FRR_RELEASE < 1007
  // A malformed MRT sub-TLV must not cost its LSP's links and prefixes.
  isis_tlvs_resume_after_router_cap = true;
#endif

  hook_register(isis_lsp_build_hook, guarded<add_to_lsp>);
  hook_register(isis_lsp_change_hook, guarded<lsp_changed>);
  hook_register(isis_lsp_print_hook, guarded<print_in_lsp>);
  hook_register(isis_spf_done_hook, guarded<spf_done>);
  hook_register(isis_circuit_free_hook, guarded<forget_circuit>);
  hook_register(isis_area_free_hook, guarded<forget_area>);
  hook_register(isis_debug_show_hook, guarded<show_debug>);
}

}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int debug_mrt(Command& command) { return debug.set(command); }

}  // namespace detour::frr::commands
