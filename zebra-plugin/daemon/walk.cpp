// SPDX-License-Identifier: GPL-2.0-or-later
// It keeps a prefix, and no node, so the table may change or go between two steps.
#include "daemon/walk.hpp"

namespace detour::standby {

std::optional<Place> Place::of(route_table& rib) {
  Place place{};
  return detour_place_of(&rib, &place) ? std::optional(place) : std::nullopt;
}

void Walk::advance(const std::function<bool(route_node&)>& visit) {
  constexpr int kNodesAtOnce = 2000;
  if (places_.empty()) {
    return;
  }
  route_node* node = nullptr;
  if (route_table* rib = detour_table_at(&places_.back())) {
    node = reached_ ? route_table_get_next(rib, &*reached_) : route_top(rib);
  }
  bool goes_on = true;
  for (int count = 0; node != nullptr && goes_on && count < kNodesAtOnce;
       node = route_next(node), ++count) {
    reached_ = node->p;
    goes_on = node->info == nullptr || visit(*node);
  }
  if (node != nullptr) {
    route_unlock_node(node);
  } else {
    places_.pop_back();
    reached_.reset();
  }
}

}  // namespace detour::standby
