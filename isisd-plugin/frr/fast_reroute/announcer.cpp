// SPDX-License-Identifier: GPL-2.0-or-later
// Past each budget, isisd's own timers apply.
#include "frr/fast_reroute/announcer.hpp"

#include <utility>

#include "frr/mrt/island/area.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

// What isisd leaves between a change and its LSP, on a router that has been idle.
constexpr std::chrono::milliseconds kStockDelay{100};
constexpr std::chrono::milliseconds kSpfDelay{5};
// A change of adjacencies can bring a new DIS, up to two hellos later, and no hook tells of that.
constexpr std::chrono::seconds kElectionTime{10};
constexpr std::chrono::milliseconds kElectionInterval{100};

void build_pending_lsps(isis_area& area) {
  for (const int level : kLevels) {
    if (area.lsp_regenerate_pending[level - 1] != 0) {
      lsp_regenerate_now(&area, level);
    }
    for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
      if (circuit.lsp_regenerate_pending[level - 1] != 0) {
        lsp_regenerate_pseudo_now(&circuit, level);
      }
    }
  }
}

// Whether our LSP names another pseudonode than the one that a LAN now has.
bool has_unlisted_lan(const isis_area& area) {
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    for (const int level : kLevels) {
      if (circuit.circ_type != CIRCUIT_T_BROADCAST || circuit.upadjcount[level - 1] == 0) {
        continue;
      }
      const isis_circuit_reach& listed = circuit.reach[level - 1];
      const topology::NodeId lan =
          node_id_of(level == 1 ? circuit.u.bc.l1_desig_is : circuit.u.bc.l2_desig_is);
      if (lan.is_pseudonode() && area.lsp_regenerate_pending[level - 1] != 0 &&
          (!listed.advertised || node_id_of(listed.id) != lan)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

int Announcer::read_links() {
  PerLevel<std::set<LinkId>> links;
  for (const isis_adjacency& adjacency : elements<isis_adjacency>(area_.adjacency_list)) {
    for (const int level : kLevels) {
      if (adjacency.adj_state == ISIS_ADJ_UP && (adjacency.level & level) != 0) {
        links[level].insert({router_id_of(adjacency.sysid), adjacency.circuit->interface->ifindex});
      }
    }
  }
  int changed = 0;
  for (const int level : kLevels) {
    changed |= links[level] != links_[level] ? level : 0;
  }
  links_ = std::move(links);
  return changed;
}

void Announcer::announce_links(bool beside_stock) {
  if (!beside_stock) {
    hurry_lsps();
  } else if (!links_timer_.running()) {
    links_timer_.start(kStockDelay);
  }
  election_until_ = Clock::now() + kElectionTime;
  election_timer_.start(kElectionInterval);
}

void Announcer::announce() {
  Area::of(area_).regenerate_lsps();
  if (hurried_news_.spend(Clock::now())) {
    build_pending_lsps(area_);
  }
}

void Announcer::hurry_lsps() {
  if (hurried_links_.spend(Clock::now())) {
    build_pending_lsps(area_);
  }
}

void Announcer::follow_election() {
  if (has_unlisted_lan(area_) && elections_.spend(Clock::now())) {
    build_pending_lsps(area_);
  }
  if (Clock::now() < election_until_) {
    election_timer_.start(kElectionInterval);
  }
}

void Announcer::hurry_spf(int level) {
  hurried_levels_ |= level;
  if (!spf_timer_.running()) {
    spf_timer_.start(kSpfDelay);
  }
}

void Announcer::run_spf() {
  const int levels = std::exchange(hurried_levels_, 0);
  for (const int level : kLevels) {
    if ((levels & level) != 0 && area_.spf_timer[level - 1] != nullptr &&
        hurried_spfs_.spend(Clock::now())) {
      isis_spf_schedule_msec(&area_, level, 0);
    }
  }
}

}  // namespace detour::frr::fast_reroute
