// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt routes`.
#include <algorithm>
#include <utility>

#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/mrt/forwarding/zebra.hpp"
#include "frr/mrt/trees/report.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

using topology::NodeId;

// isisd sends no hello while json-c builds an answer. These take about a second.
constexpr std::size_t kMaxJsonRoutes = 50000;

std::string system_id(NodeId router) { return to_string(router); }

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

Json add_address(Json list, const isis_area& area, Colour colour, const wire::IpAddress& address) {
  return list.append_object()
      .text("address", to_string(address))
      .text("colour", to_string(colour))
      .text("area", area.area_tag)
      .text("vrf", area.isis->name);
}

void describe_route(Json entry, const ColourTable& table, const ColourRoute& route) {
  entry.number("level", table.islands[route.island].level)
      .number("topology", table.islands[route.island].topology)
      .text("router", system_id(route.router))
      .text("state", name_of(route.state));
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
  for (const Gateway& gateway : route.gateways) {
    hops.append_object()
        .text("neighbor", system_id(gateway.link.neighbor))
        .text("interface", table.interface_name(gateway))
        .text("gateway", to_string(gateway.address));
  }
}

int print_json(const Command& command) {
  if (ColourRouting::instance().route_count() > kMaxJsonRoutes) {
    return command.refuse("Over " + std::to_string(kMaxJsonRoutes) +
                          " routes are too many for JSON; use the text form");
  }
  const JsonDocument document;
  document.flag("zebraConnected", zebra_is_connected());
  const Json addresses = document.new_array("addresses");
  const Json routes = document.new_array("routes");
  for (isis_area* area : command.areas()) {
    for (const OwnAddress& own : colour_addresses(*area)) {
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
  Row row{to_string(route.address), to_string(route.colour), names.of(route.router),
          std::to_string(table.islands[route.island].level)};
  for (const Gateway& gateway : route.gateways) {
    row.outcome = names.of(gateway.link.neighbor) + " (" + table.interface_name(gateway) + ", " +
                  to_string(gateway.address) + ")" + (route.waiting ? ", old tree" : "");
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
  const std::vector<OwnAddress> addresses = colour_addresses(area);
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
  for (const OwnAddress& own : addresses) {
    for (const AddressWarning& warning : find_warnings(own, address_setting(area))) {
      vty_out(&out, "  Warning: %s.\n", warning.text.c_str());
    }
  }
  return true;
}

}  // namespace

}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int show_mrt_routes(Command& command) {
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

}  // namespace detour::frr::commands
