// SPDX-License-Identifier: GPL-2.0-or-later
// Takes the order of moving from isisd's own SPF trees, so that it fits the routes exactly.
#include "frr/fast_reroute/plane.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_map>

#include "frr/fast_reroute/isisd_tables.h"
#include "frr/fast_reroute/tunnels.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/mrt/trees/bindings.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"
#include "frr/support/prefixes.hpp"
#include "mrt/trees/size_limit.hpp"

namespace detour::frr::fast_reroute {
namespace {

using topology::NodeId;
using topology::NodeIndex;

// Each costs an SPF run. A route behind any further one moves at once, as it would without us.
constexpr std::size_t kMostOutsidersAsked = 8;

ShortestPaths read_paths(const isis_spftree* tree, std::function<bool(NodeId)> is_marked) {
  ShortestPaths paths(std::move(is_marked));
  std::unordered_map<const isis_vertex*, std::uint32_t> numbers;
  std::vector<std::uint32_t> parents;
  for (const isis_vertex& vertex :
       elements<isis_vertex>(tree != nullptr ? detour_vertices(tree) : nullptr)) {
    const detour_vertex read = detour_read_vertex(&vertex);
    parents.clear();
    for (const isis_vertex& parent : elements<isis_vertex>(read.parents)) {
      if (const auto known = numbers.find(&parent); known != numbers.end()) {
        parents.push_back(known->second);
      }
    }
    if (read.prefix != nullptr) {
      paths.add_prefix(prefix_of(*read.prefix), parents);
    } else {
      numbers[&vertex] = paths.add_node(node_id_of(read.node), parents);
    }
  }
  paths.finish();
  return paths;
}

}  // namespace

const Island* RepairPlane::island() const {
  const IslandKey key{topology_for({ipv6_}, isis_area_ipv6_topology(&area_)), kIpForwardingProfile};
  for (const Island* one : islands_of(area_)) {
    if (one->level() == level_ && one->key() == key) {
      return one;
    }
  }
  return nullptr;
}

bool RepairPlane::is_moving() const {
  const Island* own = is_active_ ? island() : nullptr;
  return own != nullptr && own->trees() != nullptr &&
         (awaits_spf_ ||
          Clock::now() < turns_.turn(static_cast<int>(own->trees()->topology().node_count())));
}

void RepairPlane::note_topology_change() {
  if (const Island* own = island()) {
    turns_.note_change(Clock::now(), own->convergence_time());
  }
}

void RepairPlane::note_spf() {
  awaits_spf_ = false;
  outsiders_paths_.clear();
  note_other_change();
}

void RepairPlane::note_other_change() {
  paths_.reset();
  outsiders_.reset();
  has_strangers_.reset();
  homes_.reset();
  given_up_.reset();
  table_.reset();
  has_tried_ = false;
}

Time RepairPlane::advance(Time now, bool unwraps, bool has_labels) {
  has_news_ = std::exchange(has_labels_, has_labels) != has_labels || has_news_;
  const Island* own = island();
  unwraps_ = unwraps && own != nullptr;
  is_active_ = unwraps_ && own->trees() != nullptr;
  if (!is_active_) {
    table_.reset();
    has_tried_ = false;
    avoidance_.reset();
  }
  if (turns_.is_holding() && now >= turns_.hold_end()) {
    end_hold(now, own);
  }
  awaits_spf_ = awaits_spf_ && area_.spf_timer[level_ - 1] != nullptr;
  if (!own_given_up_.named().empty() && !is_holding()) {
    own_given_up_ = {};
    given_up_.reset();
    has_news_ = true;
  }
  return turns_.is_holding() ? turns_.hold_end() : Time::max();
}

void RepairPlane::end_hold(Time now, const Island* island) {
  Picture picture;
  std::uint8_t step = 0;
  if (island != nullptr) {
    const std::uint16_t mt_id = island->key().topology;
    std::vector<topology::OneWayEntry> one_way;
    const auto topology = read_topology(area_, level_, mt_id, {}, AF_UNSPEC, &one_way);
    picture = {topology, std::move(one_way), own_id(area_)};
    step = island->advertisements().largest_convergence_ms(
        mt_id, [&](NodeId router) { return picture.has(router); });
  }
  if (!turns_.advance(now, is_in_doubt(picture_, picture), std::chrono::milliseconds(step))) {
    return;
  }
  picture_ = std::move(picture);
  outsiders_.reset();
  has_strangers_.reset();
  if (is_active_ && debug.on) {
    zlog_debug("MRT: Area %s, level %d: IPv%d routes now take their turns", area_.area_tag, level_,
               ipv6_ ? 6 : 4);
  }
  // All routers must move to routes from the same database, whatever their spf-interval. And
  // isisd runs no SPF for a neighbour's address that has come since the last.
  if (is_active_) {
    isis_spf_schedule_msec(&area_, level_, 0);
    awaits_spf_ = true;
  }
}

// By node index.
std::vector<bool> RepairPlane::find_members(const Island& island, Claim claim) const {
  const Trees& trees = *island.trees();
  const Advertisements& routers = island.advertisements();
  std::vector<bool> claims(trees.topology().node_count());
  for (std::size_t index = 0; index < routers.size(); ++index) {
    const NodeIndex node = trees.topology().find(routers.router(index));
    if (node != topology::kNoNode && trees.gadag().contains(node)) {
      claims[node] = (routers[index].*claim)(island.key().topology, kIpForwardingProfile, ipv6_);
    }
  }
  return claims;
}

// The other routers of the last picture, if they make no such claim.
std::vector<NodeId> RepairPlane::find_others(Claim claim) const {
  std::vector<NodeId> claimants;
  if (const Island* own = island()) {
    const Advertisements& routers = own->advertisements();
    for (std::size_t index = 0; index < routers.size(); ++index) {
      if (routers.router(index) == own_id(area_) ||
          (routers[index].*claim)(own->key().topology, kIpForwardingProfile, ipv6_)) {
        claimants.push_back(routers.router(index));
      }
    }
  }
  std::vector<NodeId> others;
  std::set_difference(picture_.routers.begin(), picture_.routers.end(), claimants.begin(),
                      claimants.end(), std::back_inserter(others));
  return others;
}

bool RepairPlane::has_strangers() {
  if (!has_strangers_) {
    has_strangers_ = !find_others(&Advertisement::unwraps).empty();
  }
  return *has_strangers_;
}

const ShortestPaths& RepairPlane::paths() {
  if (!paths_) {
    const Island* own = is_active_ ? island() : nullptr;
    const std::vector<bool> waits =
        own != nullptr ? find_members(*own, &Advertisement::takes_turns) : std::vector<bool>();
    paths_ = read_paths(detour_own_tree(&area_, level_, family()), [&](NodeId router) {
      const NodeIndex node =
          own != nullptr ? own->trees()->topology().find(router) : topology::kNoNode;
      return node == topology::kNoNode || !waits[node];
    });
  }
  return *paths_;
}

const std::vector<NodeId>& RepairPlane::outsiders() {
  if (!outsiders_) {
    outsiders_ = find_others(&Advertisement::takes_turns);
    std::erase_if(*outsiders_, [&](NodeId router) { return !paths().reaches(router); });
  }
  return *outsiders_;
}

const Homes& RepairPlane::homes() {
  if (!homes_) {
    const Island* own = is_active_ ? island() : nullptr;
    homes_.emplace(own != nullptr ? find_prefixes(*own)
                                  : std::vector<topology::AdvertisedPrefix>());
  }
  return *homes_;
}

const GivenUpRouters& RepairPlane::given_up() {
  const Island* own = given_up_ ? nullptr : island();
  if (!given_up_) {
    given_up_ = own_given_up_;
  }
  for (std::size_t index = 0; own != nullptr && index < own->advertisements().size(); ++index) {
    const Advertisement other = own->advertisements()[index];
    for (const wire::GivenUp& one : other.given_up) {
      if (one.topology == own->key().topology && one.profile == kIpForwardingProfile &&
          one.ipv6 == ipv6_ && other.router != own_id(area_) && paths().reaches(other.router)) {
        given_up_->add(NodeId::of_system(one.system_id));
      }
    }
  }
  return *given_up_;
}

void RepairPlane::give_up(NodeId router) {
  if (waits() && own_given_up_.add(router)) {
    given_up_.reset();
    has_news_ = true;
  }
}

Time RepairPlane::turn(int routers_ahead) {
  if (!waits()) {
    return Time::min();
  }
  return awaits_spf_ ? Time::max() : turns_.turn(routers_ahead);
}

bool RepairPlane::sends_through_us(NodeId outsider, const topology::Prefix& prefix) {
  auto known = outsiders_paths_.find(outsider);
  if (known == outsiders_paths_.end()) {
    isis_spftree* own = detour_own_tree(&area_, level_, family());
    const isis_lsp* lsp = find_lsp(area_, level_, outsider);
    if (own == nullptr || lsp == nullptr || outsiders_paths_.size() == kMostOutsidersAsked) {
      return lsp != nullptr;
    }
    const std::unique_ptr<isis_spftree, void (*)(isis_spftree*)> tree(
        detour_tree_from(own, lsp->hdr.lsp_id), isis_spftree_del);
    const auto is_us = [us = own_id(area_)](NodeId router) { return router == us; };
    known = outsiders_paths_.emplace(outsider, read_paths(tree.get(), is_us)).first;
  }
  const PathFacts* paths = known->second.find(prefix);
  return paths != nullptr && paths->marked != nullptr;
}

// A colour address that another island routes does not follow these trees.
std::vector<RepairTable::TunnelEnds> RepairPlane::find_ends(const Island& island) const {
  const topology::Topology& topology = island.trees()->topology();
  const std::vector<bool> unwraps = find_members(island, &Advertisement::unwraps);
  std::vector<RepairTable::TunnelEnds> ends(topology.node_count());
  const auto& tables = ColourRouting::instance().tables();
  const auto table = tables.find(area_.isis->name);
  for (std::size_t index = 0; table != tables.end() && index < table->second.routes.size();
       ++index) {
    const ColourRoute& route = table->second.routes[index];
    const ColourTable::Island& routed_by = table->second.islands[route.island];
    if (route.address.ipv6 != ipv6_ || !route.rivals.empty() || routed_by.level != level_ ||
        routed_by.area != area_.area_tag) {
      continue;
    }
    if (const NodeIndex node = topology.find(route.router);
        node != topology::kNoNode && unwraps[node]) {
      ends[node][route.colour] = route.address;
    }
  }
  return ends;
}

std::vector<topology::AdvertisedPrefix> RepairPlane::find_prefixes(const Island& island) const {
  auto prefixes = read_prefixes(area_, level_, island.key().topology);
  std::erase_if(prefixes, [&](const auto& one) { return one.prefix.ipv6 != ipv6_; });
  if (area_.is_type == IS_LEVEL_1 && area_.attached_bit_rcv_ignore == 0) {
    for (const NodeId router : read_attached(area_, island.key().topology)) {
      prefixes.push_back({{.ipv6 = ipv6_}, 0, router});
    }
  }
  return prefixes;
}

void RepairPlane::make_table(const Island& island) {
  const Trees& trees = *island.trees();
  if (!avoidance_ || &avoidance_->trees() != &trees) {
    avoidance_ = std::make_shared<const Avoidance>(island.trees());
  }
  table_.emplace(
      RepairTable::Inputs{avoidance_, bindings_of(island),
                          attach_prefixes(trees, homes().all(),
                                          router_ids_of(trees.topology(), island.advertisements())),
                          find_ends(island), ipv6_, !is_in_vrf_device(area_)});
}

std::shared_ptr<const Repair> RepairPlane::repair(const topology::Prefix& prefix,
                                                  const std::shared_ptr<const OrdinaryHops>& hops) {
  if (is_active_ && !table_ && !std::exchange(has_tried_, true)) {
    try {
      make_table(*island());
      is_too_large_ = false;
    } catch (const TooLarge& excess) {
      if (!std::exchange(is_too_large_, true)) {
        flog_warn(EC_DETOUR_LIMIT, "MRT: %s has no repairs: %s", island()->title().c_str(),
                  excess.what());
      }
    }
  }
  if (table_) {
    return table_->find(prefix, hops);
  }
  return repair_without_trees(*hops, unwraps_ ? RepairKind::kNoTrees : RepairKind::kInactive);
}

}  // namespace detour::frr::fast_reroute
