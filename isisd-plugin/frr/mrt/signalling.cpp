// SPDX-License-Identifier: GPL-2.0-or-later
// Every hook and model that MRT signalling uses.
#include "frr/mrt/signalling.hpp"

#include "frr/command.hpp"
#include "frr/mrt/advertisement_output.hpp"
#include "frr/mrt/area_state.hpp"
#include "frr/mrt/config_model.hpp"
#include "frr/mrt/origination.hpp"
#include "frr/mrt/state_model.hpp"
#include "frr/northbound.hpp"

namespace detour::frr {
namespace {

void lsp_changed(isis_lsp* lsp, bool removed) {
  if (MrtArea* state = lsp->area != nullptr ? MrtArea::find(*lsp->area) : nullptr) {
    state->note_lsp_change(*lsp, removed);
  }
}

void spf_done(isis_area* area, int level, std::int64_t microseconds) {
  if (MrtArea* state = MrtArea::find(*area)) {
    state->note_spf_run(level, std::chrono::microseconds(microseconds));
  }
}

void forget_area(isis_area* area) { MrtArea::forget(*area); }

int show_debug(vty* out, bool as_configuration) { return mrt_debug.show(*out, as_configuration); }

}  // namespace

int commands::debug_mrt(Command& command) { return mrt_debug.set(command); }

void start_mrt_signalling() {
  static YangModel model("frr-isisd-mrt");
  add_mrt_config_nodes(model);
  add_mrt_state_nodes(model);
  model.install();

  // A malformed MRT sub-TLV must not cost its LSP's links and prefixes.
  isis_tlvs_resume_after_router_cap = true;

  hook_register(isis_lsp_build_hook, guarded<add_mrt_to_lsp>);
  hook_register(isis_lsp_change_hook, guarded<lsp_changed>);
  hook_register(isis_lsp_print_hook, guarded<print_mrt_in_lsp>);
  hook_register(isis_spf_done_hook, guarded<spf_done>);
  hook_register(isis_circuit_free_hook, guarded<forget_mrt_circuit>);
  hook_register(isis_area_free_hook, guarded<forget_area>);
  hook_register(isis_debug_show_hook, guarded<show_debug>);
}

}  // namespace detour::frr
