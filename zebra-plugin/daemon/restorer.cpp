// SPDX-License-Identifier: GPL-2.0-or-later
// One walk serves all the interfaces that were waiting as it began.
#include "daemon/restorer.hpp"

#include <algorithm>

namespace detour::standby {

void Restorer::restore(Port port, bool is_dead) {
  // The link's own subnet comes back first.
  constexpr std::chrono::milliseconds kDelay{10};
  waiting_[port] = {detour_dataplane_sequence(), is_dead};
  if (!timer_.running()) {
    timer_.start(kDelay);
  }
}

void Restorer::check_resolution(const Place& place, route_node& node) {
  constexpr std::chrono::milliseconds kUntilInstalled{5};
  if (detour_came_too_early(&node)) {
    unresolved_.emplace_back(place, node.p);
    if (!resolve_timer_.running()) {
      resolve_timer_.start(kUntilInstalled);
    }
  }
}

void Restorer::resolve_again() {
  for (const auto& [place, destination] : std::exchange(unresolved_, {})) {
    route_table* rib = detour_table_at(&place);
    if (route_node* node = rib != nullptr ? route_node_lookup(rib, &destination) : nullptr) {
      detour_resolve_again(node);
      route_unlock_node(node);
    }
  }
}

void Restorer::begin_walk() {
  running_ = std::exchange(waiting_, {});
  std::erase_if(running_, [](const auto& job) {
    const auto [namespace_id, interface] = job.first;
    return !detour_is_operative(namespace_id, interface) ||
           !detour_revive_objects(namespace_id, interface);
  });
  walk_ = running_.empty() ? Walk() : Walk(tables_.places());
}

void Restorer::advance() {
  if (walk_.is_over()) {
    begin_walk();
  }
  std::erase_if(running_, [](const auto& job) {
    return !detour_is_operative(job.first.first, job.first.second);
  });
  const auto visit = [&](route_node& node) {
    const auto is_dropped = [&](const auto& entry) {
      const auto& [port, job] = entry;
      return detour_may_be_dropped(&node, port.second, job.sequence) &&
             Place::of(*node.table)->namespace_id == port.first &&
             !(job.is_dead && tables_.is_overridden(node));
    };
    if (std::any_of(running_.begin(), running_.end(), is_dropped)) {
      detour_install_again(&node);
    }
    return !detour_is_dataplane_busy();
  };
  if (!detour_is_dataplane_busy()) {
    walk_.advance(visit);
  }
  if (!walk_.is_over() || !waiting_.empty()) {
    timer_.start(std::chrono::milliseconds(detour_is_dataplane_busy() ? 1 : 0));
  }
}

}  // namespace detour::standby
