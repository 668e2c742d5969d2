// SPDX-License-Identifier: GPL-2.0-or-later
// Serves FRR's own LFA and TI-LFA as well as MRT's repairs.
#include "frr/fast_reroute/lost_neighbors.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "frr/fast_reroute/adjacencies.hpp"
#include "frr/fast_reroute/unfit_links.hpp"
#include "frr/fast_reroute/zapi.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::fast_reroute {
namespace {

// By then BGP has moved even a full table.
constexpr std::chrono::minutes kRemembered{5};
// A neighbour's addresses can come later than its adjacency.
constexpr std::chrono::seconds kAddressInterval{1};

// On a LAN, a neighbour has an adjacency for each level.
std::set<Gateway> living_gateways(vrf_id_t vrf_id) {
  std::set<Gateway> living;
  const isis* vrf = isis_lookup_by_vrfid(vrf_id);
  if (vrf == nullptr) {
    return living;
  }
  for (const isis_area& area : elements<isis_area>(vrf->area_list)) {
    for (const isis_adjacency& adjacency : elements<isis_adjacency>(area.adjacency_list)) {
      if (adjacency.adj_state == ISIS_ADJ_UP && !UnfitLinks::instance().has_failed_bfd(adjacency)) {
        const std::vector<Gateway> gateways = gateways_of(adjacency);
        living.insert(gateways.begin(), gateways.end());
      }
    }
  }
  return living;
}

// Another router may have taken over the address.
bool is_taken(const std::set<Gateway>& living, const Gateway& gateway) {
  return std::any_of(living.begin(), living.end(), [&](const Gateway& one) {
    return one.link.interface == gateway.link.interface && one.address == gateway.address;
  });
}

}  // namespace

// Never destroyed: at exit the event loop, which the timer would touch, is already gone.
LostNeighbors& LostNeighbors::instance() {
  static auto* one = new LostNeighbors();
  return *one;
}

void LostNeighbors::note(const isis_adjacency& adjacency) {
  const isis_area* area = adjacency.circuit->area;
  if (area != nullptr && adjacency.adj_state != ISIS_ADJ_UP && has_backups(*area)) {
    for (const Gateway& gateway : gateways_of(adjacency)) {
      vrfs_[area->isis->vrf_id].suspects[gateway] |= cause_of_loss(adjacency) == FailureCause::kBfd;
    }
  }
  if (!vrfs_.empty()) {
    timer_.start({});
  }
}

bool LostNeighbors::review() {
  const Time now = Clock::now();
  bool any_returned = false;
  for (auto& entry : vrfs_) {
    const vrf_id_t vrf_id = entry.first;
    OfVrf& vrf = entry.second;
    const std::set<Gateway> living = living_gateways(vrf_id);
    const std::size_t returned = std::erase_if(vrf.since, [&](const auto& lost) {
      return (is_taken(living, lost.first) || now >= lost.second.time + kRemembered) &&
             !is_held(vrf_id, lost.first);
    });
    any_returned = any_returned || returned > 0;
    vrf.zebra_knows = vrf.zebra_knows && returned == 0;
    for (const auto& [suspect, by_bfd] : std::exchange(vrf.suspects, {})) {
      if (!is_taken(living, suspect) && vrf.since.emplace(suspect, Loss{now, by_bfd}).second) {
        vrf.zebra_knows = false;
      }
    }
    if (!std::exchange(vrf.zebra_knows, true)) {
      wire::ZebraMessage message{vrf_id};
      for (const auto& [gateway, loss] : vrf.since) {
        message.items.push_back({gateway.address, gateway.link.interface, loss.by_bfd ? 1 : 0});
      }
      tell_zebra_module(wire::ZebraMessageType::kLostNeighbors, message);
    }
  }
  std::erase_if(vrfs_, [](const auto& entry) { return entry.second.since.empty(); });
  if (!vrfs_.empty()) {
    timer_.start(kAddressInterval);
  }
  return any_returned;
}

void LostNeighbors::note_new_zebra() {
  for (auto& [vrf_id, vrf] : vrfs_) {
    vrf.zebra_knows = false;
  }
  review();
}

void LostNeighbors::stop() {
  vrfs_.clear();
  timer_.cancel();
}

bool LostNeighbors::contains(vrf_id_t vrf_id, const Gateway& gateway) const {
  const auto vrf = vrfs_.find(vrf_id);
  return vrf != vrfs_.end() && vrf->second.since.contains(gateway);
}

}  // namespace detour::frr::fast_reroute
