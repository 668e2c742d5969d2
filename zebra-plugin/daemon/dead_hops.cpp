// SPDX-License-Identifier: GPL-2.0-or-later
// The short cut is only for a neighbour that no longer forwards. Another protocol's route may share
// its object, and is out of the kernel until the overrides are written.
#include "daemon/dead_hops.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "daemon/kernel.hpp"
#include "daemon/rib.hpp"
#include "standby/routes.hpp"

namespace detour::standby {
namespace {

// With fewer, the overrides are as quick.
constexpr std::uint32_t kRoutesWorthAShortCut = 500;
constexpr std::size_t kMostObjects = 4096;
// zebra makes an object again for any new route, and then puts it back into its groups.
constexpr std::chrono::seconds kLookInterval{1};

struct Deletion {
  std::uint32_t routes;
  ns_id_t namespace_id;
  std::uint32_t id;
  bool ipv6;
};

}  // namespace

HopState DeadHops::state_of(const Place& place, const Hop& hop) const {
  if (hop.interface == 0) {
    return HopState::kAlive;
  }
  if (!detour_is_operative(place.namespace_id, hop.interface)) {
    return detour_uses_next_hop_objects() ? HopState::kDropped : HopState::kDead;
  }
  // Without namespaces, an interface's index is the same for every VRF.
  for (const auto& [sender, lost] : lost_) {
    if (lost.protocol == hop.protocol && hop.gateway &&
        (sender.second == place.vrf_id || vrf_is_backend_netns() == 0) &&
        lost.neighbors.contains({*hop.gateway, hop.interface})) {
      return HopState::kDead;
    }
  }
  return HopState::kAlive;
}

void DeadHops::note_lost_neighbors(const zserv& client, const wire::ZebraMessage& message) {
  Lost& lost = lost_[{&client, message.vrf}] = {detour_protocol_of(&client), {}};
  ns_id_t namespace_id = 0;
  const bool has_vrf = detour_namespace_of(message.vrf, &namespace_id);
  for (const auto& [address, interface, has_stopped_forwarding] : message.items) {
    lost.neighbors.emplace(address, interface);
    if (has_vrf && has_stopped_forwarding != 0 &&
        short_cuts_.try_emplace({{namespace_id, interface}, address}).second) {
      next_look_ = {};
    }
  }
  forget_short_cuts();
}

bool DeadHops::forget_client(const zserv& client) {
  const auto count =
      std::erase_if(lost_, [&](const auto& one) { return one.first.first == &client; });
  forget_short_cuts();
  return count > 0;
}

bool DeadHops::is_lost(const Neighbor& neighbor) const {
  return std::any_of(lost_.begin(), lost_.end(), [&](const auto& one) {
    ns_id_t namespace_id = 0;
    return detour_namespace_of(one.first.second, &namespace_id) &&
           namespace_id == neighbor.first.first &&
           one.second.neighbors.contains({neighbor.second, neighbor.first.second});
  });
}

void DeadHops::forget_short_cuts() {
  std::erase_if(short_cuts_, [&](const auto& entry) {
    const bool is_over = !is_lost(entry.first);
    if (is_over && entry.second.was_taken) {
      restorer_.restore(entry.first.first);
    }
    return is_over;
  });
}

void DeadHops::take_short_cut() {
  if (short_cuts_.empty() || Clock::now() < next_look_) {
    return;
  }
  std::vector<Deletion> deletions;
  std::vector<detour_next_hop_object> objects(kMostObjects);
  for (auto& [neighbor, short_cut] : short_cuts_) {
    const auto [namespace_id, interface] = neighbor.first;
    const std::size_t count = detour_next_hop_objects(namespace_id, interface, objects.data(),
                                                      short_cut.is_wanted ? objects.size() : 0);
    const bool is_first = !short_cut.was_taken;
    for (const detour_next_hop_object& object : std::span(objects).first(count)) {
      if (object.routes >= kRoutesWorthAShortCut && (is_first || object.is_in_group) &&
          gateway_of(*object.hop) == neighbor.second) {
        deletions.push_back({object.routes, namespace_id, object.id, neighbor.second.ipv6});
        short_cut.was_taken = true;
      }
    }
  }
  // The kernel clears up after one before it takes the next.
  std::sort(deletions.begin(), deletions.end(),
            [](const auto& a, const auto& b) { return a.routes > b.routes; });
  for (const Deletion& deletion : deletions) {
    if (delete_next_hop_object(deletion.namespace_id, deletion.id, deletion.ipv6)) {
      detour_note_object_gone(deletion.id);
    }
  }
  next_look_ = Clock::now() + kLookInterval;
}

void DeadHops::note_overrides_written() {
  for (auto& [neighbor, short_cut] : short_cuts_) {
    if (std::exchange(short_cut.is_wanted, false) && short_cut.was_taken) {
      restorer_.restore(neighbor.first, true);
    }
  }
}

}  // namespace detour::standby
