// SPDX-License-Identifier: GPL-2.0-or-later
// Every hook and model that forwarding on the trees uses.
#include "frr/mrt/forwarding.hpp"

#include "frr/mrt/address_config.hpp"
#include "frr/mrt/address_state.hpp"
#include "frr/mrt/island_state.hpp"
#include "frr/mrt/route_output.hpp"
#include "frr/mrt/route_tables.hpp"
#include "frr/northbound.hpp"

namespace detour::frr {
namespace {

void island_changed(const MrtIsland& island) { ColourRouting::instance().follow(island); }

void island_removed(const MrtIsland& island) { ColourRouting::instance().forget(island); }

void adjacency_changed(isis_adjacency* /*adjacency*/) { ColourRouting::instance().update_soon(); }

// An SPF follows every change of an ordinary prefix, and of a neighbour's interface address.
void spf_done(isis_area* /*area*/, int /*level*/, std::int64_t /*microseconds*/) {
  ColourRouting::instance().update_soon();
}

void zebra_connected() { ColourRouting::instance().send_all_again(); }

}  // namespace

void start_mrt_forwarding() {
  static YangModel model("frr-isisd-mrt-forwarding");
  add_colour_address_nodes(model);
  add_colour_route_nodes(model);
  model.install();

  mrt_forwarding_hooks() = {.add_own_addresses = add_own_colour_addresses,
                            .island_changed = island_changed,
                            .island_removed = guarded<island_removed>};
  hook_register(isis_lsp_build_hook, guarded<withhold_colour_addresses>);
  hook_register(isis_area_free_hook, guarded<forget_colour_addresses>);
  hook_register(isis_adj_state_change_hook, guarded<adjacency_changed>);
  hook_register(isis_spf_done_hook, guarded<spf_done>);
  hook_register(isis_zebra_connect_hook, guarded<zebra_connected>);
}

}  // namespace detour::frr
