// SPDX-License-Identifier: GPL-2.0-or-later
// Serves the colour routes as YANG state.
#include "frr/mrt/forwarding/model.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/support/output_limits.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

using topology::NodeId;

constexpr std::size_t kMaxStateRoutes = 5000;

enum RouteList : std::size_t { kNextHops, kConflicts, kRouteLists };

bool are_too_many() {
  std::size_t routes = 0;
  std::size_t items = 0;
  for (const auto& [vrf, table] : ColourRouting::instance().tables()) {
    routes += table.routes.size();
    for (const ColourRoute& route : table.routes) {
      items += count_items(route);
    }
  }
  return routes > kMaxStateRoutes || items > kMaxStateItems;
}

void describe_route(StateEntry& entry, const ColourTable& table, const ColourRoute& route) {
  const ColourTable::Island& island = table.islands[route.island];
  entry.key("address", to_string(route.address));
  entry.text("colour", to_string(route.colour));
  entry.text("system-id", to_string(route.router));
  entry.text("area-tag", island.area);
  entry.number("level", island.level);
  entry.number("topology", island.topology);
  entry.text("state", name_of(route.state));
  entry.flag("waiting", route.waiting);
  entry.lists.resize(kRouteLists);
  for (const Gateway& gateway : route.gateways) {
    StateEntry& hop = add_numbered(entry.lists[kNextHops]);
    hop.text("neighbor", to_string(gateway.link.neighbor));
    hop.text("interface", table.interface_name(gateway));
    hop.text("gateway", to_string(gateway.address));
  }
  for (const NodeId rival : route.rivals) {
    add_numbered(entry.lists[kConflicts]).text("system-id", to_string(rival));
  }
}

const std::vector<StateEntry>& take_snapshot(const void* /*parent*/) {
  static std::vector<StateEntry> entries;
  entries.clear();
  if (are_too_many()) {
    return entries;
  }
  for (const auto& [vrf, table] : ColourRouting::instance().tables()) {
    for (const ColourRoute& route : table.routes) {
      entries.emplace_back().key("vrf", vrf);
      describe_route(entries.back(), table, route);
    }
  }
  return entries;
}

}  // namespace

void add_forwarding_state(YangModel& model) {
  const std::string top = "/frr-isisd-mrt:mrt/frr-isisd-mrt-forwarding:";
  const std::string route = top + "route";
  model.node(top + "routes-omitted").get_elem = [](nb_cb_get_elem_args* args) {
    return are_too_many() ? yang_data_new(args->xpath, "true") : nullptr;
  };
  model.state_list<take_snapshot>(route, {"vrf", "address", "colour", "system-id", "area-tag",
                                          "level", "topology", "state", "waiting"});
  model.state_list<YangModel::nested<kNextHops>>(route + "/next-hop",
                                                 {"index", "neighbor", "interface", "gateway"});
  model.state_list<YangModel::nested<kConflicts>>(route + "/conflict", {"index", "system-id"});
}

}  // namespace detour::frr::mrt
