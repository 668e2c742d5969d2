// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt` and `show isis mrt routers`.
#include <string>
#include <tuple>

#include "frr/mrt/island/area.hpp"
#include "frr/mrt/island/database.hpp"
#include "frr/mrt/island/show_advertisement.hpp"
#include "frr/mrt/island/survey.hpp"
#include "frr/support/command.hpp"
#include "frr/support/json.hpp"
#include "frr/support/names.hpp"
#include "frr/support/output_limits.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

constexpr std::size_t kLineWidth = 79;

Json add_level(Json list, const isis_area& area, int level) {
  return list.append_object()
      .text("area", area.area_tag)
      .text("vrf", area.isis->name)
      .number("level", level);
}

std::uint8_t own_convergence_ms(const Island& island) {
  return Area::of(island.area()).own_convergence_ms(island.level());
}

void add_island(Json list, const Island& island) {
  const Json entry = add_level(list, island.area(), island.level())
                         .number("topology", island.key().topology)
                         .number("profile", island.key().profile);
  if (const auto root = island.root()) {
    entry.text("root", to_string(*root));
  }
  const Json routers = entry.new_array("routers");
  for (const topology::NodeId router : island.routers()) {
    routers.append_text(to_string(router));
  }
  entry.number("convergenceMs", island.convergence_time().count())
      .number("advertisedConvergenceMs", own_convergence_ms(island))
      .number("computations", static_cast<std::int64_t>(island.computations()))
      .number("computeUsec", island.compute_time().count())
      .number("ignoredSubTlvs", static_cast<std::int64_t>(island.advertisements().ignored_count()));
  if (const auto remaining = island.hold_remaining()) {
    entry.number("holdRemainingMs", remaining->count());
  }
  if (!island.trees()) {
    entry.text("noTreesReason", island.no_trees_reason());
  }
  if (!island.tracker().in_doubt().empty()) {
    const Json nodes = entry.new_array("inDoubt");
    for (const topology::NodeId node : island.tracker().in_doubt()) {
      nodes.append_text(to_string(node));
    }
  }
  if (const auto switching = switching_of(island)) {
    entry.flag("ordered", switching->ordered);
    if (const auto& lacking = switching->notice.lacking) {
      entry.text("withoutNoticeTime", to_string(*lacking));
    } else {
      entry.number("noticeSeconds", switching->notice.longest.count());
    }
  }
}

void print_members(vty& out, const Island& island) {
  const std::vector<topology::NodeId> routers = island.routers();
  std::string line = "  Routers (" + std::to_string(routers.size()) + "):";
  for (const topology::NodeId router : routers) {
    const std::string name = advertised_name(island.area(), island.level(), router);
    if (line.size() + 1 + name.size() > kLineWidth) {
      vty_out(&out, "%s\n", line.c_str());
      line = "   ";
    }
    line += " " + name;
  }
  vty_out(&out, "%s\n", line.c_str());
}

void print_switching(vty& out, const Island& island) {
  if (const auto& nodes = island.tracker().in_doubt(); !nodes.empty()) {
    vty_out(&out, "  In doubt, so the trees are held: %s%s\n",
            display_name(island.area(), nodes.front()).c_str(),
            nodes.size() > 1 ? (" and " + std::to_string(nodes.size() - 1) + " more").c_str() : "");
  }
  const auto switching = switching_of(island);
  if (!switching) {
    return;
  }
  vty_out(&out, "  Switch-over: %s\n",
          switching->ordered ? "in order" : "not in order, since the island is too large");
  if (const auto& lacking = switching->notice.lacking) {
    vty_out(&out, "  Warning: %s advertises no notice time, so trees are not held in doubt.\n",
            advertised_name(island.area(), island.level(), *lacking).c_str());
  } else {
    vty_out(&out, "  Notice time: %ld s\n", static_cast<long>(switching->notice.longest.count()));
  }
}

void print_island(vty& out, const Island& island) {
  vty_out(&out, "%s:\n", island.title().c_str());
  if (const auto root = island.root()) {
    vty_out(&out, "  Root: %s\n", advertised_name(island.area(), island.level(), *root).c_str());
    print_members(out, island);
  }
  if (!island.trees()) {
    vty_out(&out, "  No trees: %s\n", island.no_trees_reason().c_str());
  }
  vty_out(&out, "  Convergence time: %ld ms (this router advertises %d ms)\n",
          static_cast<long>(island.convergence_time().count()), own_convergence_ms(island));
  vty_out(&out, "  Computations: %lu, the last in %ld usec\n",
          static_cast<unsigned long>(island.computations()),
          static_cast<long>(island.compute_time().count()));
  if (const auto remaining = island.hold_remaining()) {
    vty_out(&out, "  Next computation in %ld ms\n", static_cast<long>(remaining->count()));
  }
  print_switching(out, island);
  if (const std::size_t ignored = island.advertisements().ignored_count(); ignored != 0) {
    vty_out(&out, "  Ignored sub-TLVs: %zu; see \"show isis mrt routers\"\n", ignored);
  }
}

void add_routers(Json level, const Survey& survey) {
  level.number("ignoredSubTlvs", static_cast<std::int64_t>(survey.routers.ignored_count()));
  const Json routers = level.new_array("routers");
  for (std::size_t index = 0; index < survey.routers.size(); ++index) {
    const JsonDocument router;
    router.text("systemId", to_string(survey.routers.router(index)));
    router.text("routerId", router_id_text(survey.routers[index].router_id));
    add_advertisement(router, survey.routers[index]);
    const Json islands = router.new_array("islands");
    for (const auto& [key, standings] : survey.islands) {
      const bool member = standings[index] == Standing::kMember;
      const Json entry = islands.append_object()
                             .number("topology", key.topology)
                             .number("profile", key.profile)
                             .flag("member", member);
      if (!member) {
        entry.text("reason", explain(standings[index]));
      }
    }
    routers.append_finished(router);
  }
}

void print_routers(vty& out, isis_area& area, int level, const Survey& survey) {
  vty_out(&out, "Area %s, level %d:\n", area.area_tag, level);
  for (std::size_t index = 0; index < survey.routers.size(); ++index) {
    vty_out(&out, "  %s, router ID %s\n",
            advertised_name(area, level, survey.routers.router(index)).c_str(),
            router_id_text(survey.routers[index].router_id).c_str());
    for (const auto& [key, standings] : survey.islands) {
      vty_out(&out, "    Island of profile %d, %s: %s%s\n", key.profile,
              isis_mtid2str(key.topology), standings[index] == Standing::kMember ? "" : "outside, ",
              explain(standings[index]));
    }
    print_advertisement(out, "    ", survey.routers[index]);
  }
}

}  // namespace

}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int show_mrt(Command& command) {
  std::vector<const Island*> islands;
  std::size_t members = 0;
  for (const isis_area* area : command.areas()) {
    for (const Island* island : islands_of(*area)) {
      islands.push_back(island);
      members += island->routers().size();
    }
  }
  // A member is one word, and so costs less in JSON than an item does in text.
  if (const auto excess = find_excess(members, false, "members")) {
    return command.refuse(*excess);
  }
  if (command.has("json")) {
    const JsonDocument document;
    const Json list = document.new_array("islands");
    for (const Island* island : islands) {
      add_island(list, *island);
    }
    return document.print(command.out());
  }
  if (islands.empty()) {
    vty_out(&command.out(), "No MRT profile is active.\n");
  }
  for (const Island* island : islands) {
    print_island(command.out(), *island);
  }
  return CMD_SUCCESS;
}

int show_mrt_routers(Command& command) {
  const bool json = command.has("json");
  std::vector<std::tuple<isis_area*, int, Survey>> surveys;
  std::size_t items = 0;
  for (isis_area* area : command.areas()) {
    for (const int level : kLevels) {
      if ((area->is_type & level) != 0) {
        items +=
            std::get<Survey>(surveys.emplace_back(area, level, survey_of(*area, level))).items();
      }
    }
  }
  if (const auto excess = find_excess(items, json, "routers and sub-TLVs")) {
    return command.refuse(*excess);
  }
  const JsonDocument document;
  const Json levels = document.new_array("levels");
  for (const auto& [area, level, survey] : surveys) {
    if (json) {
      add_routers(add_level(levels, *area, level), survey);
    } else {
      print_routers(command.out(), *area, level, survey);
    }
  }
  return json ? document.print(command.out()) : CMD_SUCCESS;
}

}  // namespace detour::frr::commands
