// SPDX-License-Identifier: GPL-2.0-or-later
// Joins Reverse Metric to isisd.
#include "frr/reverse_metric/start.hpp"

#include "frr/reverse_metric/model.hpp"
#include "frr/reverse_metric/proof/watcher.hpp"
#include "frr/reverse_metric/publisher.hpp"
#include "frr/reverse_metric/steps/plan.hpp"
#include "frr/reverse_metric/steps/stepper.hpp"
#include "frr/reverse_metric/windows.hpp"
#include "frr/support/guard.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

void publish(isis_area& area) {
  // First, since a new watch notes how things were before its drain.
  Watcher::of(area).follow_drains();
  Stepper::of(area).advance();
  Publisher::of(area).publish();
}

void send_hello(isis_circuit* circuit, int level, isis_tlvs* tlvs) {
  Interface::of(*circuit).add_to_hello(level, *tlvs);
}

void accept_hello(isis_adjacency* adjacency, const std::uint8_t* tlvs, std::size_t length) {
  Interface::of(*adjacency->circuit).hello_accepted(*adjacency, {tlvs, length});
}

void change_adjacency(isis_adjacency* adjacency) {
  Interface::of(*adjacency->circuit).adjacency_changed(*adjacency);
  if (adjacency->adj_state == ISIS_ADJ_UP) {
    Area::of(*adjacency->circuit->area).adjacency_came_up();
  }
}

void change_link(isis_circuit* circuit, bool up) { Interface::of(*circuit).link_changed(up); }

void leave_area(isis_circuit* circuit) {
  Interface::of(*circuit).leave_area();
  Stepper::of(*circuit->area).forget_circuit(*circuit);
  Planner::of(*circuit->area).forget_circuit(*circuit);
  Watcher::of(*circuit->area).forget_circuit(*circuit);
}

void report_ldp(isis_circuit* circuit, bool in_sync) {
  Interface::of(*circuit).ldp_reported(in_sync);
}

// ldpd is reached through zebra, so its reports may have been lost.
void connect_zebra() {
  if (const isis* instance = isis_lookup_by_vrfid(VRF_DEFAULT)) {
    for (const isis_area& area : elements<isis_area>(instance->area_list)) {
      for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
        Interface::of(circuit).ask_ldp();
      }
    }
  }
}

void adjust_entry(isis_circuit* circuit, int level, isis_lsp_reach* reach) {
  Interface::of(*circuit).adjust_entry(level, *reach);
}

// Hellos may be waiting for this LSP. It also follows each change of the metric style, the levels
// and the TE metrics, on which the offsets depend.
void build_lsp(isis_area* area, int /*level*/, isis_tlvs* /*tlvs*/, std::size_t /*space*/) {
  Area::of(*area).publish_soon();
}

void replace_lsp(isis_lsp* lsp, isis_tlvs* tlvs) {
  Publisher::of(*lsp->area).lsp_is_replaced(*lsp, *tlvs);
}

void change_lsp(isis_lsp* lsp, bool /*removed*/) {
  if (Stepper* stepper = lsp->area != nullptr ? Stepper::find(*lsp->area) : nullptr) {
    stepper->database_changed();
  }
}

// A neighbour's entry may have followed an offset.
void finish_spf(isis_area* area, int /*level*/, std::int64_t /*microseconds*/) {
  Area::of(*area).publish_soon();
  Watcher::of(*area).routes_changed();
}

int show_debug(vty* out, bool as_configuration) { return debug.show(*out, as_configuration); }

void free_circuit(isis_circuit* circuit) {
  if (circuit->area != nullptr) {
    leave_area(circuit);
  }
  Interface::forget(*circuit);
}

// A later interface of that name is another one.
void delete_interface(interface* link) { Windows::of_links().close(link->vrf->name, link->name); }

void free_area(isis_area* area) {
  Watcher::forget(*area);
  Planner::forget(*area);
  Stepper::forget(*area);
  Publisher::forget(*area);
  Area::forget(*area);
}

// FRR 8.4 exits without freeing its circuits, and their timers must go before the event loop does.
void finish() { Interface::forget_all(); }

}  // namespace

void start() {
  static YangModel model("frr-isisd-reverse-metric");
  add_configuration(model);
  add_state(model);
  model.install();
  Area::publish = publish;

  hook_register(isis_hello_send_hook, guarded<send_hello>);
  hook_register(isis_hello_accept_hook, guarded<accept_hello>);
  hook_register(isis_adj_state_change_hook, guarded<change_adjacency>);
  hook_register(isis_circuit_state_hook, guarded<change_link>);
  hook_register(isis_circuit_del_hook, guarded<leave_area>);
  hook_register(isis_ldp_sync_hook, guarded<report_ldp>);
  hook_register(isis_zebra_connect_hook, guarded<connect_zebra>);
  hook_register(isis_lsp_reach_hook, guarded<adjust_entry>);
  hook_register(isis_lsp_build_hook, guarded<build_lsp>);
  hook_register(isis_lsp_replace_hook, guarded<replace_lsp>);
  hook_register(isis_lsp_change_hook, guarded<change_lsp>);
  hook_register(isis_spf_done_hook, guarded<finish_spf>);
  hook_register(isis_debug_show_hook, guarded<show_debug>);
  hook_register(isis_circuit_free_hook, guarded<free_circuit>);
  hook_register(if_del, guarded<delete_interface>);
  hook_register(isis_area_free_hook, guarded<free_area>);
  hook_register(frr_fini, guarded<finish>);
}

}  // namespace detour::frr::reverse_metric
