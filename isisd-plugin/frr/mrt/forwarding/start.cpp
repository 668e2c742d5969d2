// SPDX-License-Identifier: GPL-2.0-or-later
// Every hook and model that forwarding on the trees uses.
#include "frr/mrt/forwarding/start.hpp"

#include "frr/mrt/forwarding/model.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/mrt/forwarding/zebra.hpp"
#include "frr/mrt/island/island.hpp"
#include "frr/support/northbound.hpp"

namespace detour::frr::mrt {
namespace {

void island_changed(const Island& island) { ColourRouting::instance().follow(island); }

void island_removed(const Island& island) { ColourRouting::instance().forget(island); }

void adjacency_changed(isis_adjacency* /*adjacency*/) { ColourRouting::instance().update_soon(); }

// An SPF follows every change of an ordinary prefix, and of a neighbour's interface address.
void spf_done(isis_area* /*area*/, int /*level*/, std::int64_t /*microseconds*/) {
  ColourRouting::instance().note_new_prefixes();
}

void area_freed(isis_area* area) {
  forget_colour_addresses(*area);
  ColourRouting::instance().note_new_prefixes();
}

void zebra_connected() { ColourRouting::instance().send_all_again(); }

}  // namespace

void start_forwarding(void (*add_more_state)(YangModel&)) {
  static YangModel model("frr-isisd-mrt-forwarding");
  add_forwarding_configuration(model);
  add_forwarding_state(model);
  add_more_state(model);
  model.install();

  hooks().add_own_forwarding.emplace_back(add_own_colour_addresses);
  hooks().is_forwarding = [](const Island& island) {
    return ColourRouting::instance().is_forwarding(island);
  };
  hooks().island_changed.emplace_back(island_changed);
  hooks().island_removed.emplace_back(guarded<island_removed>);
  zebra_listener() = {
      .ready = zebra_connected,
      .gone = [] { ColourRouting::instance().note_zebra_gone(); },
      .reported = [](auto... report) { ColourRouting::instance().note_report(report...); }};
  hook_register(isis_lsp_build_hook, guarded<withhold_colour_addresses>);
  hook_register(isis_area_free_hook, guarded<area_freed>);
  hook_register(isis_adj_state_change_hook, guarded<adjacency_changed>);
  hook_register(isis_spf_done_hook, guarded<spf_done>);
  hook_register(isis_zebra_connect_hook, guarded<zebra_connected>);
}

}  // namespace detour::frr::mrt
