// SPDX-License-Identifier: GPL-2.0-or-later
// Serves the repairs as YANG state.
#include "frr/fast_reroute/start.hpp"
#include "frr/fast_reroute/summary.hpp"
#include "frr/support/command.hpp"
#include "frr/support/output_limits.hpp"
#include "frr/support/prefixes.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

enum InstanceList : std::size_t { kWarnings, kRepairs, kFailures, kInstanceLists };
enum RepairList : std::size_t { kPrimaries, kStandby, kExits, kRepairLists };

// A repair has as many leaves as two next hops.
constexpr std::size_t kMaxItems = kMaxStateItems / 2;

void describe_hops(std::vector<StateEntry>& list, const isis_area& area,
                   const std::vector<Gateway>& gateways) {
  for (const Gateway& gateway : gateways) {
    StateEntry& hop = add_numbered(list);
    hop.text("neighbor", to_string(gateway.link.neighbor));
    hop.text("interface", ifindex2ifname(gateway.link.interface, area.isis->vrf_id));
  }
}

void describe_route(StateEntry& entry, const isis_area& area, const OrdinaryRoute& route,
                    Cover cover) {
  const Repair& repair = *route.repair;
  entry.number("level", route.level);
  entry.text("protects", name_of(cover.protects));
  entry.text(cover.protects != Protects::kNothing ? "by" : "reason", name_of(cover.kind));
  if (repair.router != topology::NodeId{}) {
    entry.text("system-id", to_string(repair.router));
  }
  if (repair.kind == RepairKind::kTunnel) {
    entry.text("colour", to_string(repair.colour));
    entry.text("address", to_string(repair.address));
  }
  entry.flag("waiting", route.waiting_since.has_value());
  entry.lists.resize(kRepairLists);
  describe_hops(entry.lists[kPrimaries], area, primaries_of(route));
  describe_hops(entry.lists[kStandby], area, plain_standby(route));
  describe_hops(entry.lists[kExits], area, repair.exits);
}

void describe_instance(StateEntry& entry, isis_area& area, const FastReroute& state,
                       std::size_t& items) {
  const RepairSummary summary(state);
  entry.key("area-tag", area.area_tag);
  entry.key("vrf", area.isis->name);
  entry.number("prefixes", summary.prefixes);
  entry.number("protected", summary.against_link);
  entry.number("node-protected", summary.against_node);
  entry.number("protected-percent", summary.percent());
  entry.number("unprotected-labels", summary.labelled);
  entry.lists.resize(kInstanceLists);
  for (const AddressWarning& warning : state.warnings()) {
    StateEntry& one = add_numbered(entry.lists[kWarnings]);
    one.text("name", warning.name);
    one.text("text", warning.text);
  }
  for (const auto& [prefix, route] : state.routes().all()) {
    items += count_items(route);
  }
  entry.flag("repairs-omitted", items > kMaxItems);
  for (const auto& [prefix, route] : state.routes().all()) {
    if (route.hops && items <= kMaxItems) {
      entry.lists[kRepairs].emplace_back().key("prefix", to_string(prefix));
      describe_route(entry.lists[kRepairs].back(), area, route, state.cover(prefix, route));
    }
  }
  for (const Failure& failure : state.history().all()) {
    StateEntry& one = add_numbered(entry.lists[kFailures]);
    one.text("time", date_of(failure));
    one.text("interface", failure.interface);
    one.text("neighbor", to_string(failure.link.neighbor));
    one.text("cause", name_of(failure.cause));
    one.number("prefixes", failure.prefixes);
    one.number("repaired", failure.repaired());
    one.number("duration", failure.duration(Clock::now()).count());
    one.flag("ongoing", !failure.ended);
  }
}

const std::vector<StateEntry>& take_snapshot(const void* /*parent*/) {
  static std::vector<StateEntry> entries;
  entries.clear();
  std::size_t items = 0;
  for (isis_area* area : Command::areas("all")) {
    if (const FastReroute* state = FastReroute::find(*area)) {
      describe_instance(entries.emplace_back(), *area, *state, items);
    }
  }
  return entries;
}

}  // namespace

void add_state(YangModel& model) {
  const std::string instance = "/frr-isisd-mrt:mrt/frr-isisd-mrt-forwarding:fast-reroute";
  const std::string repair = instance + "/repair";
  model.state_list<take_snapshot>(
      instance, {"area-tag", "vrf", "prefixes", "protected", "node-protected", "protected-percent",
                 "unprotected-labels", "repairs-omitted"});
  model.state_list<YangModel::nested<kFailures>>(
      instance + "/failure", {"index", "time", "interface", "neighbor", "cause", "prefixes",
                              "repaired", "duration", "ongoing"});
  model.state_list<YangModel::nested<kWarnings>>(instance + "/warning", {"index", "name", "text"});
  model.state_list<YangModel::nested<kRepairs>>(
      repair,
      {"prefix", "level", "protects", "by", "reason", "system-id", "colour", "address", "waiting"});
  const auto hop = {"index", "neighbor", "interface"};
  model.state_list<YangModel::nested<kPrimaries>>(repair + "/primary", hop);
  model.state_list<YangModel::nested<kStandby>>(repair + "/standby", hop);
  model.state_list<YangModel::nested<kExits>>(repair + "/exit", hop);
}

}  // namespace detour::frr::fast_reroute
