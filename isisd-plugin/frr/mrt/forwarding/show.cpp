// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt routes`.
#include <algorithm>
#include <utility>

#include "frr/mrt/forwarding/kernel_settings.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/mrt/forwarding/zebra.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/mrt/trees/report.hpp"
#include "frr/support/names.hpp"
#include "frr/support/output_limits.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

using topology::NodeId;

std::string system_id(NodeId router) { return to_string(router); }

// The routes that one instance's islands decide, within the prefix that was asked for.
struct Selection {
  isis_area* area;
  const ColourTable* table = nullptr;
  std::vector<const ColourRoute*> routes = {};
};

Selection select_routes(isis_area& area, const PrefixFilter& filter) {
  Selection selection{&area};
  const auto& tables = ColourRouting::instance().tables();
  if (const auto found = tables.find(area.isis->name); found != tables.end()) {
    selection.table = &found->second;
    for (const ColourRoute& route : found->second.routes) {
      if (found->second.islands[route.island].area == area.area_tag &&
          filter.passes(host_prefix(route.address))) {
        selection.routes.push_back(&route);
      }
    }
  }
  return selection;
}

// Only where IPv4 follows the trees.
std::vector<std::string> filtering_links(const isis_area& area) {
  for (const auto& [island, paths] : ColourRouting::instance().islands_of(area)) {
    if (island->key().topology == ISIS_MT_STANDARD) {
      return links_with_rp_filter(area);
    }
  }
  return {};
}

Json describe_address(Json entry, const isis_area& area, Colour colour,
                      const wire::IpAddress& address) {
  return entry.text("address", to_string(address))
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

int print_json(vty& out, std::span<const Selection> selections) {
  const JsonDocument document;
  document.flag("zebraConnected", zebra_is_connected());
  const Json addresses = document.new_array("addresses");
  const Json filters = document.new_array("rpFilterInterfaces");
  const Json routes = document.new_array("routes");
  for (const auto& [area, table, selected] : selections) {
    for (const OwnAddress& own : colour_addresses(*area)) {
      const Json names = describe_address(addresses.append_object(), *area, own.colour, own.address)
                             .new_array("warnings");
      for (const AddressWarning& warning : find_warnings(own, address_setting(*area))) {
        names.append_text(warning.name);
      }
    }
    for (const std::string& link : filtering_links(*area)) {
      filters.append_text(link);
    }
    for (const ColourRoute* route : selected) {
      const JsonDocument entry;
      describe_route(describe_address(entry, *area, route->colour, route->address), *table, *route);
      routes.append_finished(entry);
    }
  }
  return document.print(out);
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
                  to_string(gateway.address) + ")" + (route.waiting ? ", old tree" : "") +
                  (route.state == RouteState::kNotInstalled ? ", not installed by zebra" : "");
    rows.push_back(std::exchange(row, {}));
  }
  if (route.gateways.empty()) {
    const std::string reason = explain_route(route, [&](NodeId id) { return names.of(id); });
    row.outcome = reason.empty() ? "local" : "none: " + reason;
    rows.push_back(std::move(row));
  }
}

// False if the instance has nothing to show.
bool print_instance(vty& out, const Selection& selection) {
  isis_area& area = *selection.area;
  const Hostnames names(area);
  std::vector<Row> rows{{"Address", "Colour", "Router", "Level", "Next hop"}};
  for (const ColourRoute* route : selection.routes) {
    add_rows(rows, *selection.table, *route, names);
  }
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
  if (const std::vector<std::string> links = filtering_links(area); !links.empty()) {
    vty_out(&out, "  Warning: rp_filter on %s can drop the colour that survives; set it to 0.\n",
            first_and_more(links.front(), links.size()).c_str());
  }
  return true;
}

}  // namespace

}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int show_mrt_routes(Command& command) {
  const std::optional<PrefixFilter> filter = PrefixFilter::parse(command.text("within"));
  if (!filter) {
    return command.refuse(*command.text("within") + " is not a prefix");
  }
  std::vector<Selection> selections;
  std::size_t items = 0;
  for (isis_area* area : command.areas()) {
    for (const ColourRoute* route : selections.emplace_back(select_routes(*area, *filter)).routes) {
      items += count_items(*route);
    }
  }
  if (const auto excess = find_excess(items, command.has("json"), "routes and next hops")) {
    return command.refuse(*excess + "; name a prefix to look within");
  }
  if (command.has("json")) {
    return print_json(command.out(), selections);
  }
  bool printed = false;
  for (const Selection& selection : selections) {
    printed = print_instance(command.out(), selection) || printed;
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
