// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt repairs`.
#include <algorithm>

#include "frr/fast_reroute/summary.hpp"
#include "frr/mrt/trees/report.hpp"
#include "frr/support/output_limits.hpp"
#include "frr/support/prefixes.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

using Entry = std::pair<const topology::Prefix, OrdinaryRoute>;

struct Selection {
  isis_area* area;
  const FastReroute* state;
  std::vector<const Entry*> routes = {};
};

const char* interface_name(const isis_area& area, const Gateway& gateway) {
  return ifindex2ifname(gateway.link.interface, area.isis->vrf_id);
}

void describe_hops(const Json& entry, const char* key, const isis_area& area,
                   const std::vector<Gateway>& gateways) {
  const Json hops = entry.new_array(key);
  for (const Gateway& gateway : gateways) {
    hops.append_object()
        .text("neighbor", to_string(gateway.link.neighbor))
        .text("interface", interface_name(area, gateway));
  }
}

void describe_route(const Json& entry, const isis_area& area, const OrdinaryRoute& route,
                    Cover cover) {
  const Repair& repair = *route.repair;
  entry.number("level", route.level).text("protects", name_of(cover.protects));
  entry.text(cover.protects != Protects::kNothing ? "by" : "reason", name_of(cover.kind));
  if (repair.router != topology::NodeId{}) {
    entry.text("router", to_string(repair.router));
  }
  if (repair.kind == RepairKind::kTunnel) {
    entry.text("colour", to_string(repair.colour)).text("address", to_string(repair.address));
  }
  if (route.waiting_since) {
    entry.flag("waiting", true);
  }
  describe_hops(entry, "primary", area, primaries_of(route));
  if (const std::vector<Gateway> standby = plain_standby(route); !standby.empty()) {
    describe_hops(entry, "standby", area, standby);
  }
  if (!repair.exits.empty()) {
    describe_hops(entry, "exits", area, repair.exits);
  }
}

int print_json(vty& out, std::span<const Selection> selections) {
  const JsonDocument document;
  const Json instances = document.new_array("instances");
  for (const auto& [area, state, routes] : selections) {
    const RepairSummary summary(*state);
    const Json instance = instances.append_object()
                              .text("area", area->area_tag)
                              .text("vrf", area->isis->name)
                              .flag("ipv4", state->unwraps(false))
                              .flag("ipv6", state->unwraps(true))
                              .number("prefixes", summary.prefixes)
                              .number("protected", summary.against_link)
                              .number("nodeProtected", summary.against_node)
                              .number("protectedPercent", summary.percent())
                              .number("unprotectedLabels", summary.labelled)
                              .flag("holding", state->is_holding())
                              .number("waiting", summary.waiting)
                              .number("computeUsec", state->compute_time().count());
    const Json warnings = instance.new_array("warnings");
    for (const AddressWarning& warning : state->warnings()) {
      warnings.append_object().text("name", warning.name).text("text", warning.text);
    }
    const Json repairs = instance.new_array("repairs");
    for (const Entry* route : routes) {
      const JsonDocument entry;
      describe_route(entry.text("prefix", to_string(route->first)), *area, route->second,
                     state->cover(route->first, route->second));
      if (state->has_label(route->first)) {
        entry.text("labelProtects", name_of(Protects::kNothing));
      }
      repairs.append_finished(entry);
    }
  }
  return document.print(out);
}

std::string list_hops(const isis_area& area, const Hostnames& names,
                      const std::vector<Gateway>& gateways) {
  std::string text;
  for (const Gateway& gateway : gateways) {
    text += (text.empty() ? "" : ", ") + names.of(gateway.link.neighbor) + " (" +
            interface_name(area, gateway) + ")";
  }
  return text;
}

std::string explain(const isis_area& area, const Hostnames& names, const OrdinaryRoute& route,
                    RepairKind kind) {
  const Repair& repair = *route.repair;
  switch (kind) {
    case RepairKind::kTunnel:
      return std::string(to_string(repair.colour)) + " tunnel to " + names.of(repair.router) +
             ", " + to_string(repair.address);
    case RepairKind::kNeighbor:
      return list_hops(area, names, repair.neighbors);
    case RepairKind::kLfa:
      return "FRR's own backup: " + list_hops(area, names, plain_standby(route));
    case RepairKind::kEqualCost:
      return "the other equal-cost next hops";
    case RepairKind::kNoOtherPath:
      return "none: the island has no other path";
    case RepairKind::kNoTunnelEnd:
      return "none: " + names.of(repair.router) + " takes no tunnel for it";
    case RepairKind::kNotAttached:
      return "none: no neighbour's path to it avoids the island";
    case RepairKind::kNoTrees:
      return "none: the trees lack it or its next hop";
    case RepairKind::kOwnPrefix:
      return "none: this router advertises it";
    case RepairKind::kUnused:
      return "none: zebra does not use the route";
    case RepairKind::kNotInKernel:
      return "none: its standby is not in the kernel";
    case RepairKind::kNotProved:
      return std::string("none: no probe comes through the ") + to_string(repair.colour) +
             " tunnel to " + names.of(repair.router);
    case RepairKind::kInactive:
      break;
  }
  return "none: fast reroute is not running for this level and family";
}

void print_instance(vty& out, const Selection& selection) {
  isis_area& area = *selection.area;
  const Hostnames names(area);
  const RepairSummary summary(*selection.state);
  vty_out(&out,
          "Area %s, VRF %s: %zu of %zu prefixes are protected (%zu%%), %zu against the next router "
          "too%s\n",
          area.area_tag, area.isis->name, summary.against_link, summary.prefixes, summary.percent(),
          summary.against_node,
          summary.labelled == 0
              ? ""
              : ("; the labels of " + std::to_string(summary.labelled) + " are not").c_str());
  for (const AddressWarning& warning : selection.state->warnings()) {
    vty_out(&out, "  Warning: %s.\n", warning.text.c_str());
  }
  std::vector<std::array<std::string, 4>> rows{{"Prefix", "Next hop", "Protects", "Standby"}};
  for (const Entry* entry : selection.routes) {
    const OrdinaryRoute& route = entry->second;
    const Cover cover = selection.state->cover(entry->first, route);
    rows.push_back({to_string(entry->first), list_hops(area, names, primaries_of(route)),
                    name_of(cover.protects),
                    explain(area, names, route, cover.kind) +
                        (route.waiting_since ? "; waiting to move" : "")});
  }
  // One route of many next hops must not widen every line.
  constexpr int kWidestColumn = 48;
  std::array<int, 2> widths{};
  for (const auto& row : rows) {
    for (const int column : {0, 1}) {
      widths[column] =
          std::clamp(static_cast<int>(row[column].size()), widths[column], kWidestColumn);
    }
  }
  for (const auto& row : rows) {
    vty_out(&out, "  %-*s  %-*s  %-8s  %s\n", widths[0], row[0].c_str(), widths[1], row[1].c_str(),
            row[2].c_str(), row[3].c_str());
  }
}

}  // namespace
}  // namespace detour::frr::fast_reroute

namespace detour::frr::commands {

using namespace fast_reroute;

int show_mrt_repairs(Command& command) {
  const std::optional<PrefixFilter> filter = PrefixFilter::parse(command.text("within"));
  if (!filter) {
    return command.refuse(*command.text("within") + " is not a prefix");
  }
  std::vector<Selection> selections;
  std::size_t items = 0;
  for (isis_area* area : command.areas()) {
    const FastReroute* state = FastReroute::find(*area);
    if (state == nullptr) {
      continue;
    }
    Selection& selection = selections.emplace_back(Selection{area, state});
    for (const Entry& entry : state->routes().all()) {
      if (entry.second.hops && filter->passes(frr_prefix(entry.first))) {
        selection.routes.push_back(&entry);
        items += count_items(entry.second);
      }
    }
  }
  if (const auto excess = find_excess(items, command.has("json"), "repairs and next hops")) {
    return command.refuse(*excess + "; name a prefix to look within");
  }
  if (command.has("json")) {
    return print_json(command.out(), selections);
  }
  for (const Selection& selection : selections) {
    print_instance(command.out(), selection);
  }
  if (selections.empty()) {
    vty_out(&command.out(), "%s", fast_reroute::kNoInstance);
  }
  return CMD_SUCCESS;
}

}  // namespace detour::frr::commands
