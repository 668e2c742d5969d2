// SPDX-License-Identifier: GPL-2.0-or-later
// Follows the trees and the links, and keeps each old route until its turn to move.
#include "mrt/forwarding/colour_paths.hpp"

#include <algorithm>

#include "mrt/forwarding/switchover.hpp"

namespace detour::mrt {
namespace {

using topology::NodeId;
using topology::NodeIndex;

}  // namespace

void ColourPaths::update(Inputs inputs, Time now) {
  ColourPaths old;
  if (inputs.trees != trees_) {
    std::swap(old, *this);
    trees_ = std::move(inputs.trees);
    for (const Trees* trees : {old.trees(), trees_.get()}) {
      if (trees != nullptr) {
        settled_at_ = std::max(settled_at_, now + longest_switchover(trees->gadag(), inputs.step));
      }
    }
  }
  bindings_ = std::move(inputs.bindings);
  if (old.trees_ && trees_ && moves_in_order(trees_->gadag())) {
    wait_for_turns(old, inputs.step, now);
  }
  std::erase_if(waiting_, [&](const auto& entry) { return entry.second.turn <= now; });
}

void ColourPaths::wait_for_turns(const ColourPaths& old, std::chrono::milliseconds step, Time now) {
  for (const NodeIndex node : trees_->gadag().order()) {
    const NodeId router = trees_->topology().id(node);
    // No packet is on its way to a router that has only now joined.
    if (!old.has_router(router)) {
      continue;
    }
    std::optional<PerColour<std::chrono::milliseconds>> delays;
    for (const Colour colour : kColours) {
      std::vector<LinkId> old_links = old.ids_to(router, colour);
      if (old_links == ids_to(router, colour)) {
        continue;
      }
      if (!delays) {
        delays = switchover_delays(trees_->gadag(), trees_->source(), node, step);
      }
      waiting_[{router, colour}] = {std::move(old_links), now + (*delays)[colour]};
    }
  }
}

bool ColourPaths::has_router(NodeId router) const {
  const NodeIndex node = trees_ ? trees_->topology().find(router) : topology::kNoNode;
  return node != topology::kNoNode && !router.is_pseudonode() && trees_->gadag().contains(node);
}

std::vector<LinkId> ColourPaths::ids_to(NodeId router, Colour colour) const {
  if (const auto found = waiting_.find({router, colour}); found != waiting_.end()) {
    return found->second.old_links;
  }
  std::vector<LinkId> ids;
  if (has_router(router)) {
    for (const HopIndex hop : trees_->next_hops().hops(trees_->topology().find(router), colour)) {
      if (const std::optional<LinkId> id = bindings_[hop]) {
        ids.push_back(*id);
      }
    }
  }
  std::sort(ids.begin(), ids.end());
  return ids;
}

std::vector<const Link*> ColourPaths::links_to(NodeId router, Colour colour) const {
  std::vector<const Link*> up;
  for (const LinkId id : ids_to(router, colour)) {
    if (const Link* link = bindings_.find(id)) {
      up.push_back(link);
    }
  }
  return up;
}

bool ColourPaths::is_waiting(NodeId router, Colour colour) const {
  return waiting_.contains({router, colour});
}

std::optional<Time> ColourPaths::next_turn() const {
  std::optional<Time> next;
  for (const auto& [route, waiting] : waiting_) {
    next = std::min(next.value_or(waiting.turn), waiting.turn);
  }
  return next;
}

}  // namespace detour::mrt
