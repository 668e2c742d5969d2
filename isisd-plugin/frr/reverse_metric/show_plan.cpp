// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis reverse-metric plan`.
#include <algorithm>

#include "frr/reverse_metric/steps/plan.hpp"
#include "frr/support/command.hpp"
#include "frr/support/json.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

// Of each kind of single point of failure. A long ring has thousands.
constexpr std::size_t kMostCuts = 100;
constexpr std::size_t kMostNamedHops = 32;

struct Planned {
  isis_area* area;
  isis_circuit* circuit;
  Plan plan{};

  [[nodiscard]] std::optional<std::chrono::milliseconds> interval() const {
    return Area::of(*area).config().step_interval;
  }
  // From the first step to the last.
  [[nodiscard]] std::chrono::milliseconds duration() const {
    return interval().value_or(std::chrono::milliseconds::zero()) *
           static_cast<int>(std::max<std::size_t>(plan.offsets.size(), 1) - 1);
  }
};

const char* name_of(FarEnd::Applies applies) {
  return applies == FarEnd::Applies::kYes  ? "yes"
         : applies == FarEnd::Applies::kNo ? "no"
                                           : "unknown";
}

template <typename Set, typename Visitor>
void for_first_cuts(const Set& all, Visitor visit) {
  std::for_each_n(all.begin(), std::min(all.size(), kMostCuts), visit);
}

void add_path(const Json& json, std::span<const NodeId> routers) {
  for (const NodeId router : routers) {
    json.append_text(to_string(router));
  }
}

void add_way(const Json& json, const WayRound& round) {
  json.number("level", round.plane.level).number("topology", round.plane.mt_id);
  if (round.plane.family != AF_UNSPEC) {
    json.text("family", round.plane.family == AF_INET ? "ipv4" : "ipv6");
  }
  json.text("to", to_string(round.neighbor));
  add_path(json.new_array("there"), round.way.there);
  add_path(json.new_array("back"), round.way.back);
}

void add_plan(const Json& json, const Planned& planned) {
  const Plan& plan = planned.plan;
  json.text("area", planned.area->area_tag).text("vrf", planned.area->isis->name);
  if (planned.circuit != nullptr) {
    json.text("interface", planned.circuit->interface->name)
        .text("neighborApplies", name_of(plan.far_end.value_or(FarEnd::Applies::kUnknown)));
  }
  json.flag("wayRound", plan.way_round);
  const Json paths = json.new_array("paths");
  for (const WayRound& round : plan.ways) {
    add_way(paths.append_object(), round);
  }
  json.flag("stepsConfigured", planned.interval().has_value());
  const Json offsets = json.new_array("offsets");
  for (const Metric offset : plan.offsets) {
    offsets.append_number(offset);
  }
  json.number("durationMs", planned.duration().count());

  const Json cuts = json.new_object("singlePointsOfFailure");
  cuts.number("count",
              static_cast<std::int64_t>(plan.new_cuts.nodes.size() + plan.new_cuts.links.size()));
  const Json nodes = cuts.new_array("nodes");
  for_first_cuts(plan.new_cuts.nodes, [&](NodeId node) { nodes.append_text(to_string(node)); });
  const Json links = cuts.new_array("links");
  for_first_cuts(plan.new_cuts.links, [&](const auto& link) {
    links.append_object().text("from", to_string(link.first)).text("to", to_string(link.second));
  });
  if (plan.newly_exposed) {
    json.number("prefixesLosingRepair", static_cast<std::int64_t>(*plan.newly_exposed));
  }
  const Json advice = json.new_array("advice");
  for (const std::string& line : plan.warnings.advice()) {
    advice.append_text(line);
  }
}

std::string describe_path(const isis_area& area, std::span<const NodeId> routers) {
  std::string text;
  for (const NodeId router : routers.first(std::min(routers.size() - 1, kMostNamedHops))) {
    text += display_name(area, router) + " > ";
  }
  return text + (routers.size() - 1 > kMostNamedHops ? "... > " : "") +
         display_name(area, routers.back());
}

// A path that several planes share is printed once.
void print_ways(vty& out, const Planned& planned) {
  std::vector<std::pair<std::string, std::string>> lines;
  for (const WayRound& round : planned.plan.ways) {
    for (const auto* path : {&round.way.there, &round.way.back}) {
      if (path->empty()) {
        continue;
      }
      const std::string text = describe_path(*planned.area, *path);
      const auto known = std::find_if(lines.begin(), lines.end(),
                                      [&](const auto& line) { return line.first == text; });
      if (known == lines.end()) {
        lines.emplace_back(text, describe(round.plane));
      } else {
        known->second += ", " + describe(round.plane);
      }
    }
  }
  for (const auto& [path, planes] : lines) {
    vty_out(&out, "    %s (%s)\n", path.c_str(), planes.c_str());
  }
}

void print_steps(vty& out, const Planned& planned) {
  const std::vector<Metric>& offsets = planned.plan.offsets;
  if (offsets.size() <= 1) {
    vty_out(&out, "  Steps: none, since %s\n",
            offsets.empty() ? "the offset is in effect already" : "no packet can loop");
    return;
  }
  vty_out(&out, "  Steps: offsets");
  for (const Metric offset : offsets) {
    vty_out(&out, " %u", offset);
  }
  if (const auto interval = planned.interval()) {
    vty_out(&out, ", %ld ms apart, in %.1f seconds\n", static_cast<long>(interval->count()),
            std::chrono::duration<double>(planned.duration()).count());
  } else {
    vty_out(&out,
            "\n    \"reverse-metric steps\" is off: they are skipped, and packets can loop\n");
  }
}

void print_cuts(vty& out, const isis_area& area, const topology::Cuts& cuts) {
  const std::size_t count = cuts.nodes.size() + cuts.links.size();
  vty_out(&out, "  New single points of failure: %s\n",
          count == 0 ? "none" : std::to_string(count).c_str());
  if (!cuts.nodes.empty()) {
    const std::vector nodes(cuts.nodes.begin(), cuts.nodes.end());
    vty_out(&out, "    Routers and LANs: %s\n", display_names(area, nodes).c_str());
  }
  if (!cuts.links.empty()) {
    std::string links;
    for_first_cuts(cuts.links, [&](const auto& link) {
      links += (links.empty() ? "" : ", ") + display_name(area, link.first) + "-" +
               display_name(area, link.second);
    });
    vty_out(&out, "    Links: %s%s\n", links.c_str(), cuts.links.size() > kMostCuts ? ", ..." : "");
  }
}

void print_plan(vty& out, const Planned& planned) {
  const Plan& plan = planned.plan;
  vty_out(&out, "Area %s, VRF %s: a drain of %s\n  Way round: %s\n", planned.area->area_tag,
          planned.area->isis->name,
          planned.circuit != nullptr ? planned.circuit->interface->name : "this router",
          plan.way_round ? "yes" : "no");
  print_ways(out, planned);
  print_steps(out, planned);
  if (plan.far_end) {
    vty_out(&out, "  The %s applies offsets: %s\n", is_lan(*planned.circuit) ? "DIS" : "neighbor",
            name_of(*plan.far_end));
  }
  print_cuts(out, *planned.area, plan.new_cuts);
  if (plan.newly_exposed) {
    vty_out(&out, "  Prefixes that lose their fast reroute here: %zu\n", *plan.newly_exposed);
  }
  for (const std::string& line : plan.warnings.advice()) {
    vty_out(&out, "  %s\n", line.c_str());
  }
}

std::vector<Planned> selected(const Command& command) {
  const auto name = command.text("ifname");
  std::vector<Planned> all;
  for (isis_area* area : command.areas()) {
    if (!name) {
      all.push_back({area, nullptr});
    }
    for (isis_circuit& circuit : elements<isis_circuit>(area->circuit_list)) {
      if (name == circuit.interface->name) {
        all.push_back({area, &circuit});
      }
    }
  }
  return all;
}

int show_plan(const Command& command) {
  std::vector<Planned> all = selected(command);
  if (const auto name = command.text("ifname"); all.empty()) {
    return command.refuse(name ? "IS-IS does not run on an interface named " + *name
                               : "There is no IS-IS instance");
  }
  bool ready = true;
  for (const Planned& planned : all) {
    ready = Planner::of(*planned.area).prepare(planned.circuit) && ready;
  }
  if (!ready) {
    vty_out(&command.out(), "The plan is being computed. Ask again.\n");
    return CMD_WARNING;
  }

  const JsonDocument document;
  const Json plans = document.new_array("plans");
  for (Planned& planned : all) {
    planned.plan = Planner::of(*planned.area).take();
    if (command.has("json")) {
      add_plan(plans.append_object(), planned);
    } else {
      print_plan(command.out(), planned);
    }
  }
  return command.has("json") ? document.print(command.out()) : CMD_SUCCESS;
}

}  // namespace
}  // namespace detour::frr::reverse_metric

int detour::frr::commands::show_isis_reverse_metric_plan(Command& command) {
  return reverse_metric::show_plan(command);
}
