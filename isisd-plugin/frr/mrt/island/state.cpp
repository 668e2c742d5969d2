// SPDX-License-Identifier: GPL-2.0-or-later
// Serves the islands and each router's advertisement as YANG state.
#include "frr/mrt/island/model.hpp"

#include <string>
#include <utility>

#include "frr/mrt/island/area.hpp"
#include "frr/mrt/island/survey.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/northbound.hpp"
#include "frr/support/output_limits.hpp"
#include "mrt/island/colour.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

using Entries = std::vector<StateEntry>;

constexpr std::size_t kMaxListedRouters = 2000;

enum LevelList : std::size_t { kIslands, kRouters, kLevelLists };
enum IslandList : std::size_t { kMembers, kInDoubt, kIslandLists };
enum RouterList : std::size_t {
  kCapable,
  kProfiles,
  kIneligibleLinks,
  kConvergence,
  kAddresses,
  kTunnels,
  kIgnored,
  kStandings,
  kRouterLists
};

StateEntry& add_keyed(Entries& list, const char* key, const std::string& value) {
  StateEntry& entry = list.emplace_back();
  entry.key(key, value);
  return entry;
}

// A leaf-list is kept as entries whose only key is the value.
void add_value(Entries& leaf_list, std::string value) {
  leaf_list.emplace_back().keys.push_back(std::move(value));
}

template <std::size_t Index>
void add_leaf_list(YangModel& model, const std::string& path) {
  nb_callbacks& callbacks = model.node(path);
  callbacks.get_next = [](nb_cb_get_next_args* args) -> const void* {
    const Entries& values = static_cast<const StateEntry*>(args->parent_list_entry)->lists[Index];
    const auto* last = static_cast<const StateEntry*>(args->list_entry);
    const StateEntry* next = last == nullptr ? values.data() : last + 1;
    return next == values.data() + values.size() ? nullptr : next;
  };
  callbacks.get_elem = [](nb_cb_get_elem_args* args) {
    const std::string& value = static_cast<const StateEntry*>(args->list_entry)->keys.front();
    return yang_data_new(args->xpath, value.c_str());
  };
}

StateEntry& add_for_island(Entries& list, IslandKey key) {
  StateEntry& entry = add_keyed(list, "topology", std::to_string(key.topology));
  entry.key("profile", std::to_string(key.profile));
  return entry;
}

// False, and nothing is spent, if the answer has no room for that many more items.
bool spend(std::size_t& room, std::size_t items) {
  const bool fits = items <= room;
  room -= fits ? items : 0;
  return fits;
}

void add_island(Entries& list, const Island& island, std::size_t& room) {
  StateEntry& entry = add_for_island(list, island.key());
  if (const auto root = island.root()) {
    entry.text("root", to_string(*root));
  }
  entry.lists.resize(kIslandLists);
  const std::vector<topology::NodeId> members = island.routers();
  const std::vector<topology::NodeId>& in_doubt = island.tracker().in_doubt();
  if (spend(room, members.size() + in_doubt.size())) {
    for (const topology::NodeId router : members) {
      add_value(entry.lists[kMembers], to_string(router));
    }
    for (const topology::NodeId node : in_doubt) {
      add_value(entry.lists[kInDoubt], to_string(node));
    }
  } else {
    entry.flag("members-omitted", true);
  }
  if (const auto switching = switching_of(island)) {
    entry.flag("ordered", switching->ordered);
    if (const auto& lacking = switching->notice.lacking) {
      entry.text("without-notice-time", to_string(*lacking));
    } else {
      entry.number("notice-time", switching->notice.longest.count());
    }
  }
  entry.number("convergence-time", island.convergence_time().count());
  if (const auto remaining = island.hold_remaining()) {
    entry.number("hold-remaining", remaining->count());
  }
  entry.number("computations", island.computations());
  entry.number("compute-time", island.compute_time().count());
  if (!island.trees()) {
    entry.text("no-trees-reason", island.no_trees_reason());
  }
}

void add_items(std::vector<Entries>& lists, const Advertisement& advertisement) {
  for (const std::uint16_t mt_id : advertisement.topologies) {
    add_value(lists[kCapable], std::to_string(mt_id));
  }
  for (const wire::MrtProfile& item : advertisement.profiles) {
    StateEntry& entry = add_for_island(lists[kProfiles], {item.topology, item.profile});
    entry.number("priority", item.priority);
    entry.number("red-mt-id", item.red_mt_id);
    entry.number("blue-mt-id", item.blue_mt_id);
  }
  for (const wire::IneligibleLink& item : advertisement.ineligible_links) {
    StateEntry& entry = add_numbered(lists[kIneligibleLinks]);
    entry.number("topology", item.topology);
    entry.text("neighbor", to_string(topology::NodeId{item.neighbor}));
    if (item.metric) {
      entry.number("metric", *item.metric);
    }
  }
  for (const wire::ConvergenceTime& item : advertisement.convergence_times) {
    StateEntry& entry = add_numbered(lists[kConvergence]);
    entry.number("topology", item.topology);
    entry.number("time", item.milliseconds);
  }
  for (const wire::ColourAddress& item : advertisement.addresses) {
    StateEntry& entry = add_numbered(lists[kAddresses]);
    entry.number("topology", item.topology);
    entry.number("profile", item.profile);
    entry.text("colour", to_string(item.colour));
    entry.text("address", to_string(item.address));
  }
  for (const wire::TunnelEnd& item : advertisement.tunnels) {
    StateEntry& entry = add_numbered(lists[kTunnels]);
    entry.number("topology", item.topology);
    entry.number("profile", item.profile);
    entry.flag("ipv4", item.ipv4);
    entry.flag("ipv6", item.ipv6);
  }
  for (const Ignored& item : advertisement.ignored) {
    StateEntry& entry = add_numbered(lists[kIgnored]);
    entry.text("sub-tlv", name_of(sub_tlv_of(item)));
    entry.text("reason", explain(item));
  }
}

void add_router(Entries& list, const Survey& survey, std::size_t index) {
  StateEntry& router = add_keyed(list, "system-id", to_string(survey.routers.router(index)));
  router.text("router-id", router_id_text(survey.routers[index].router_id));
  router.lists.resize(kRouterLists);
  add_items(router.lists, survey.routers[index]);
  for (const auto& [key, standings] : survey.islands) {
    StateEntry& entry = add_for_island(router.lists[kStandings], key);
    entry.flag("member", standings[index] == Standing::kMember);
    if (standings[index] != Standing::kMember) {
      entry.text("reason", explain(standings[index]));
    }
  }
}

void add_level(Entries& list, const Level& level, std::size_t& room) {
  isis_area& area = level.area();
  StateEntry& entry = add_keyed(list, "area-tag", area.area_tag);
  entry.key("vrf", area.isis->name);
  entry.key("level", std::to_string(level.number()));
  entry.number("advertised-convergence-time", Area::of(area).own_convergence_ms(level.number()));
  entry.lists.resize(kLevelLists);
  for (const auto& island : level.islands()) {
    add_island(entry.lists[kIslands], *island, room);
  }
  const Survey survey = survey_of(area, level.number());
  entry.number("ignored-sub-tlvs", survey.routers.ignored_count());
  const bool omitted = survey.routers.size() > kMaxListedRouters || !spend(room, survey.items());
  entry.flag("routers-omitted", omitted);
  for (std::size_t index = 0; !omitted && index < survey.routers.size(); ++index) {
    add_router(entry.lists[kRouters], survey, index);
  }
}

const Entries& take_snapshot(const void* /*parent*/) {
  static Entries levels;
  levels.clear();
  std::size_t room = kMaxStateItems;
  for (const isis& instance : elements<isis>(im->isis)) {
    for (const isis_area& area : elements<isis_area>(instance.area_list)) {
      const Area* state = Area::find(area);
      for (const int number : kLevels) {
        if (const Level* level = state != nullptr ? state->level(number) : nullptr) {
          add_level(levels, *level, room);
        }
      }
    }
  }
  return levels;
}

}  // namespace

void add_island_state(YangModel& model) {
  const std::string level = "/frr-isisd-mrt:mrt/level";
  model.state_list<take_snapshot>(level, {"area-tag", "vrf", "level", "advertised-convergence-time",
                                          "ignored-sub-tlvs", "routers-omitted"});
  model.state_list<YangModel::nested<kIslands>>(
      level + "/island", {"topology", "profile", "root", "convergence-time", "hold-remaining",
                          "computations", "compute-time", "no-trees-reason", "members-omitted",
                          "ordered", "notice-time", "without-notice-time"});
  add_leaf_list<kMembers>(model, level + "/island/member");
  add_leaf_list<kInDoubt>(model, level + "/island/in-doubt");

  const std::string router = level + "/router";
  model.state_list<YangModel::nested<kRouters>>(router, {"system-id", "router-id"});
  add_leaf_list<kCapable>(model, router + "/capable-topology");
  model.state_list<YangModel::nested<kProfiles>>(
      router + "/profile", {"topology", "profile", "priority", "red-mt-id", "blue-mt-id"});
  model.state_list<YangModel::nested<kIneligibleLinks>>(
      router + "/ineligible-link", {"index", "topology", "neighbor", "metric"});
  model.state_list<YangModel::nested<kConvergence>>(router + "/convergence",
                                                    {"index", "topology", "time"});
  model.state_list<YangModel::nested<kAddresses>>(
      router + "/colour-address", {"index", "topology", "profile", "colour", "address"});
  model.state_list<YangModel::nested<kTunnels>>(router + "/tunnel",
                                                {"index", "topology", "profile", "ipv4", "ipv6"});
  model.state_list<YangModel::nested<kIgnored>>(router + "/ignored",
                                                {"index", "sub-tlv", "reason"});
  model.state_list<YangModel::nested<kStandings>>(router + "/standing",
                                                  {"topology", "profile", "member", "reason"});
}

}  // namespace detour::frr::mrt
