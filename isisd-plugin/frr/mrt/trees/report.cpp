// SPDX-License-Identifier: GPL-2.0-or-later
// Gathers a command's whole output before printing it, so that a refusal never follows half of it.
#include "frr/mrt/trees/report.hpp"

#include <optional>
#include <utility>

#include "frr/mrt/island/area.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"
#include "mrt/trees/size_limit.hpp"

namespace detour::frr::mrt {

using topology::kNoNode;
using topology::NodeId;
using topology::NodeIndex;

Hostnames::Hostnames(const isis_area& area) {
  by_system_id_.reserve(listcount(area.isis->dyn_cache) + 1);
  for (const isis_dynhn& known : elements<isis_dynhn>(area.isis->dyn_cache)) {
    by_system_id_[router_id_of(known.id).system_id()] = known.hostname;
  }
  if (const char* own = cmd_hostname_get()) {
    by_system_id_[own_id(area).system_id()] = own;
  }
}

std::string Hostnames::of(NodeId id) const {
  std::string name = to_string(id);
  if (const auto found = by_system_id_.find(id.system_id()); found != by_system_id_.end()) {
    name.replace(0, to_string(id.router()).size(), found->second);
  }
  return name;
}

NodeIndex Hostnames::find_router(const Gadag& gadag, const std::string& name) const {
  const auto member = [&](NodeId id) {
    const NodeIndex node = gadag.topology().find(id);
    return node != kNoNode && gadag.contains(node) && !id.is_pseudonode() ? node : kNoNode;
  };
  if (const std::optional<NodeId> id = topology::parse_node_id(name)) {
    return member(*id);
  }
  NodeIndex found = kNoNode;
  for (const auto& [system_id, hostname] : by_system_id_) {
    const NodeIndex node = hostname == name ? member(NodeId::of_system(system_id)) : kNoNode;
    if (node != kNoNode && std::exchange(found, node) != kNoNode) {
      throw Refusal("Several routers are named " + name + ": give a system ID");
    }
  }
  return found;
}

namespace {

class Reporter {
 public:
  Reporter(const Command& command, Headings headings)
      : command_(command),
        from_(command.text("from")),
        to_(command.text("to")),
        wants_json_(command.has("json")),
        headings_(headings),
        entries_(document_.new_array("islands")) {}

  void add(const Island& island, const Hostnames& names,
           const std::function<void(const IslandReport&)>& report) {
    const Trees* trees = island.trees().get();
    if (trees == nullptr) {
      absence_ = island.title() + ": no trees: " + island.no_trees_reason();
      if (lists_all_islands()) {
        begin_entry(island, absence_).text("noTreesReason", island.no_trees_reason());
      }
      return;
    }
    has_trees_ = true;
    const Gadag& gadag = trees->gadag();
    const NodeIndex from = from_ ? names.find_router(gadag, *from_) : trees->source();
    const NodeIndex to = to_ ? names.find_router(gadag, *to_) : kNoNode;
    knows_from_ = knows_from_ || from != kNoNode;
    if (from != kNoNode && (!to_ || to != kNoNode)) {
      const Json entry = begin_entry(island, island.title());
      report({island, *trees, names, from, to, wants_json_ ? &entry : nullptr, text_, cost_});
    }
  }

  int print() {
    if (!has_entries_ && !lists_all_islands()) {
      throw Refusal(why_nothing_matches());
    }
    if (wants_json_) {
      return document_.print(command_.out());
    }
    vty_out(&command_.out(), "%s", has_entries_ ? text_.c_str() : (absence_ + "\n").c_str());
    return CMD_SUCCESS;
  }

 private:
  [[nodiscard]] bool lists_all_islands() const {
    return !from_ && !to_ && headings_ == Headings::kPrinted;
  }

  [[nodiscard]] std::string why_nothing_matches() const {
    if (!has_trees_) {
      return absence_;
    }
    return (knows_from_ ? to_ : from_).value_or("") +
           " is not a router of this router's MRT island";
  }

  Json begin_entry(const Island& island, const std::string& heading) {
    if (headings_ == Headings::kPrinted) {
      text_ += (has_entries_ ? "\n" : "") + heading + "\n";
    }
    has_entries_ = true;
    return entries_.append_object()
        .text("area", island.area().area_tag)
        .text("vrf", island.area().isis->name)
        .number("level", island.level())
        .number("topology", island.key().topology)
        .number("profile", island.key().profile);
  }

  const Command& command_;
  std::optional<std::string> from_;
  std::optional<std::string> to_;
  bool wants_json_;
  Headings headings_;
  JsonDocument document_;
  Json entries_;
  std::string text_;
  std::size_t cost_ = 0;
  std::string absence_ = "MRT is not configured";
  bool has_entries_ = false;
  bool has_trees_ = false;
  bool knows_from_ = false;
};

}  // namespace

int report_islands(const Command& command, const std::function<void(const IslandReport&)>& report,
                   Headings headings) {
  try {
    Reporter reporter(command, headings);
    for (isis_area* area : command.areas()) {
      const Hostnames names(*area);
      for (const Island* island : islands_of(*area)) {
        reporter.add(*island, names, report);
      }
    }
    return reporter.print();
  } catch (const Refusal& refusal) {
    return command.refuse(refusal.what());
  } catch (const TooLarge& limit) {
    return command.refuse(std::string("This is ") + limit.what());
  }
}

}  // namespace detour::frr::mrt
