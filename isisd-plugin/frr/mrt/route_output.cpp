// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt routes`, and the same routes as YANG state.
#include "frr/mrt/route_output.hpp"

#include <algorithm>
#include <utility>

#include "frr/mrt/address_state.hpp"
#include "frr/mrt/route_tables.hpp"
#include "frr/mrt/trees_report.hpp"
#include "frr/mrt/zebra_routes.hpp"
#include "frr/northbound.hpp"
#include "mrt/names.hpp"

namespace detour::frr {
namespace {

using mrt::ColourRoute;
using topology::NodeId;

// isisd sends no hello while json-c or libyang builds an answer. These take about a second.
constexpr std::size_t kMaxJsonRoutes = 50000;
constexpr std::size_t kMaxStateRoutes = 5000;

std::size_t route_count() {
  std::size_t count = 0;
  for (const auto& [vrf, table] : ColourRouting::instance().tables()) {
    count += table.routes.size();
  }
  return count;
}

std::string system_id(NodeId router) { return to_string(router); }

const char* interface_name(const ColourTable& table, const mrt::Gateway& gateway) {
  return ifindex2ifname(gateway.link.interface, table.vrf_id);
}

// The routes that one instance's islands decide.
template <typename Visitor>
void for_each_route(const isis_area& area, Visitor visit) {
  const auto& tables = ColourRouting::instance().tables();
  if (const auto found = tables.find(area.isis->name); found != tables.end()) {
    for (const ColourRoute& route : found->second.routes) {
      if (found->second.islands[route.island].area == area.area_tag) {
        visit(found->second, route);
      }
    }
  }
}

Json add_address(Json list, const isis_area& area, mrt::Colour colour,
                 const wire::IpAddress& address) {
  return list.append_object()
      .text("address", mrt::to_string(address))
      .text("colour", mrt::to_string(colour))
      .text("area", area.area_tag)
      .text("vrf", area.isis->name);
}

void describe_route(Json entry, const ColourTable& table, const ColourRoute& route) {
  entry.number("level", table.islands[route.island].level)
      .number("topology", table.islands[route.island].topology)
      .text("router", system_id(route.router))
      .text("state", mrt::name_of(route.state));
  if (const std::string reason = explain_route(route, system_id); !reason.empty()) {
    entry.text("reason", reason);
  }
  if (route.waiting) {
    entry.flag("waiting", true);
  }
  if (!route.rivals.empty()) {
    const Json rivals = entry.new_array("conflictsWith");
    for (const NodeId rival : route.rivals) {
      rivals.append_text(system_id(rival));
    }
  }
  const Json hops = entry.new_array("nextHops");
  for (const mrt::Gateway& gateway : route.gateways) {
    hops.append_object()
        .text("neighbor", system_id(gateway.link.neighbor))
        .text("interface", interface_name(table, gateway))
        .text("gateway", mrt::to_string(gateway.address));
  }
}

int print_json(const Command& command) {
  if (route_count() > kMaxJsonRoutes) {
    return command.refuse("Over " + std::to_string(kMaxJsonRoutes) +
                          " routes are too many for JSON; use the text form");
  }
  const JsonDocument document;
  document.flag("zebraConnected", zebra_is_connected());
  const Json addresses = document.new_array("addresses");
  const Json routes = document.new_array("routes");
  for (isis_area* area : command.areas()) {
    for (const mrt::OwnAddress& own : colour_addresses(*area)) {
      const Json names =
          add_address(addresses, *area, own.colour, own.address).new_array("warnings");
      for (const AddressWarning& warning : find_warnings(own, address_setting(*area))) {
        names.append_text(warning.name);
      }
    }
    for_each_route(*area, [&](const ColourTable& table, const ColourRoute& route) {
      describe_route(add_address(routes, *area, route.colour, route.address), table, route);
    });
  }
  return document.print(command.out());
}

struct Row {
  std::string address;
  const char* colour = "";
  std::string router = {};
  std::string level = {};
  std::string outcome = {};
};

void add_rows(std::vector<Row>& rows, const ColourTable& table, const ColourRoute& route,
              const Hostnames& names) {
  Row row{mrt::to_string(route.address), mrt::to_string(route.colour), names.of(route.router),
          std::to_string(table.islands[route.island].level)};
  for (const mrt::Gateway& gateway : route.gateways) {
    row.outcome = names.of(gateway.link.neighbor) + " (" + interface_name(table, gateway) + ", " +
                  mrt::to_string(gateway.address) + ")" + (route.waiting ? ", old tree" : "");
    rows.push_back(std::exchange(row, {}));
  }
  if (route.gateways.empty()) {
    const std::string reason = explain_route(route, [&](NodeId id) { return names.of(id); });
    row.outcome = reason.empty() ? "local" : "none: " + reason;
    rows.push_back(std::move(row));
  }
}

// False if the instance has nothing to show.
bool print_instance(vty& out, isis_area& area) {
  const Hostnames names(area);
  std::vector<Row> rows{{"Address", "Colour", "Router", "Level", "Next hop"}};
  for_each_route(area, [&](const ColourTable& table, const ColourRoute& route) {
    add_rows(rows, table, route, names);
  });
  const std::vector<mrt::OwnAddress> addresses = colour_addresses(area);
  if (rows.size() == 1 && addresses.empty()) {
    return false;
  }
  vty_out(&out, "Area %s, VRF %s\n", area.area_tag, area.isis->name);
  int address_width = 0;
  int router_width = 0;
  for (const Row& row : rows) {
    address_width = std::max(address_width, static_cast<int>(row.address.size()));
    router_width = std::max(router_width, static_cast<int>(row.router.size()));
  }
  for (const Row& row : rows) {
    vty_out(&out, "  %-*s  %-6s  %-*s  %-5s  %s\n", address_width, row.address.c_str(), row.colour,
            router_width, row.router.c_str(), row.level.c_str(), row.outcome.c_str());
  }
  for (const mrt::OwnAddress& own : addresses) {
    for (const AddressWarning& warning : find_warnings(own, address_setting(area))) {
      vty_out(&out, "  Warning: %s.\n", warning.text.c_str());
    }
  }
  return true;
}

enum RouteList : std::size_t { kNextHops, kConflicts, kRouteLists };

void describe_route(StateEntry& entry, const ColourTable& table, const ColourRoute& route) {
  const ColourTable::Island& island = table.islands[route.island];
  entry.key("address", mrt::to_string(route.address));
  entry.text("colour", mrt::to_string(route.colour));
  entry.text("system-id", system_id(route.router));
  entry.text("area-tag", island.area);
  entry.number("level", island.level);
  entry.number("topology", island.topology);
  entry.text("state", mrt::name_of(route.state));
  entry.flag("waiting", route.waiting);
  entry.lists.resize(kRouteLists);
  for (const mrt::Gateway& gateway : route.gateways) {
    StateEntry& hop = entry.lists[kNextHops].emplace_back();
    hop.key("index", std::to_string(entry.lists[kNextHops].size()));
    hop.text("neighbor", system_id(gateway.link.neighbor));
    hop.text("interface", interface_name(table, gateway));
    hop.text("gateway", mrt::to_string(gateway.address));
  }
  for (const NodeId rival : route.rivals) {
    StateEntry& conflict = entry.lists[kConflicts].emplace_back();
    conflict.key("index", std::to_string(entry.lists[kConflicts].size()));
    conflict.text("system-id", system_id(rival));
  }
}

const std::vector<StateEntry>& take_snapshot(const void* /*parent*/) {
  static std::vector<StateEntry> entries;
  entries.clear();
  if (route_count() > kMaxStateRoutes) {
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

std::string explain_route(const ColourRoute& route,
                          const std::function<std::string(NodeId)>& name_of) {
  std::string rivals = route.rivals.empty() ? "" : name_of(route.rivals.front());
  if (route.rivals.size() > 1) {
    rivals += " and " + std::to_string(route.rivals.size() - 1) + " more";
  }
  switch (route.state) {
    case mrt::RouteState::kOutsideIsland:
      return "the router is outside this router's island";
    case mrt::RouteState::kNoNextHop:
      return std::string("the tree's next hop is down, or has no ") +
             (route.address.ipv6 ? "IPv6" : "IPv4");
    case mrt::RouteState::kClaimedTwice:
      return "also claimed by " + rivals;
    case mrt::RouteState::kOrdinaryPrefix:
      return "also advertised as an ordinary prefix by " + rivals;
    default:
      return "";
  }
}

int commands::show_mrt_routes(Command& command) {
  if (command.has("json")) {
    return print_json(command);
  }
  bool printed = false;
  for (isis_area* area : command.areas()) {
    printed = print_instance(command.out(), *area) || printed;
  }
  if (!printed) {
    vty_out(&command.out(),
            "No colour address is known: see \"mrt profile 221\" and \"mrt address\"\n");
  } else if (!zebra_is_connected()) {
    vty_out(&command.out(), "zebra is not connected: the routes go in when it is back.\n");
  }
  return CMD_SUCCESS;
}

void add_colour_route_nodes(YangModel& model) {
  const std::string top = "/frr-isisd-mrt:mrt/frr-isisd-mrt-forwarding:";
  const std::string route = top + "route";
  model.node(top + "routes-omitted").get_elem = [](nb_cb_get_elem_args* args) {
    return route_count() > kMaxStateRoutes ? yang_data_new(args->xpath, "true") : nullptr;
  };
  model.state_list<take_snapshot>(route, {"vrf", "address", "colour", "system-id", "area-tag",
                                          "level", "topology", "state", "waiting"});
  model.state_list<YangModel::nested<kNextHops>>(route + "/next-hop",
                                                 {"index", "neighbor", "interface", "gateway"});
  model.state_list<YangModel::nested<kConflicts>>(route + "/conflict", {"index", "system-id"});
}

}  // namespace detour::frr
