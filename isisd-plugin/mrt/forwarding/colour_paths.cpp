// SPDX-License-Identifier: GPL-2.0-or-later
// Follows the trees and the links, and keeps each old route until its turn to move.
#include "mrt/forwarding/colour_paths.hpp"

#include <algorithm>

namespace detour::mrt {
namespace {

using topology::NodeId;
using topology::NodeIndex;

// In links visited: about 50 ms, after which isisd gets on with its hellos.
constexpr std::uint64_t kOrderingWorkAtOnce = 400'000;

// RFC 7811 takes parallel links that alone join two blocks for one cut-link, and gives both colours
// the same. Each can have its own, whatever the other routers do.
std::vector<HopIndex> hops_apart(const Trees& trees, NodeIndex destination, Colour colour) {
  const topology::Topology& topology = trees.topology();
  const HopTable& table = trees.next_hops().hop_table();
  const auto own = trees.next_hops().hops(destination, colour);
  const auto others = trees.next_hops().hops(destination, other(colour));
  const auto shared = std::find_first_of(own.begin(), own.end(), others.begin(), others.end());
  std::vector<HopIndex> parallel;
  if (shared != own.end()) {
    for (const auto arc : topology.arcs_between(trees.source(), table[*shared].neighbor)) {
      if (trees.island().has_arc[arc] &&
          (parallel.size() < 2 ||
           topology.arc(arc).metric == table.describe(parallel.front()).metric)) {
        parallel.push_back(arc - topology.arc_indexes(trees.source()).first);
      }
    }
  }
  if (parallel.size() < 2) {
    return {own.begin(), own.end()};
  }
  std::vector<HopIndex> hops;
  for (std::size_t index = colour == Colour::kRed ? 0 : 1; index < parallel.size(); index += 2) {
    hops.push_back(parallel[index]);
  }
  return hops;
}

}  // namespace

void ColourPaths::update(Inputs inputs, Time now) {
  const Hold::State& hold = inputs.hold;
  const bool new_hold = std::exchange(holds_seen_, hold.count) != hold.count;
  if (new_hold && !hold.running) {
    note_hold(hold.began, inputs.pace.patient);
  }
  const bool starts = inputs.trees != trees_ || (paused_ && (new_hold || !hold.running));
  if (starts) {
    keep_current_links();
  }
  const std::shared_ptr<const Trees> old_trees = std::exchange(trees_, std::move(inputs.trees));
  bindings_ = std::move(inputs.bindings);
  if (starts) {
    pace_ = inputs.pace;
    start_switchover(old_trees.get(), now);
  }
  if (new_hold && hold.running) {
    note_hold(hold.began, inputs.pace.patient);
  }
  if (!paused_) {
    find_some_turns();
    std::erase_if(waiting_, [&](const auto& entry) { return entry.second.turn <= now; });
  }
}

void ColourPaths::note_hold(Time began, bool patient) {
  interruptions_ = began < settled_at_ ? interruptions_ + 1 : 0;
  paused_ = patient && interruptions_ > 0 && interruptions_ <= kMaxPausesInARow;
}

// No packet is on its way to a router that is only now joining, so its routes never wait.
void ColourPaths::keep_current_links() {
  if (!trees_) {
    return;
  }
  for (const NodeIndex node : trees_->gadag().order()) {
    const NodeId router = trees_->topology().id(node);
    for (const Colour colour : kColours) {
      if (!router.is_pseudonode() && !is_waiting(router, colour)) {
        waiting_[{router, colour}].old_links = ids_on_trees(router, colour);
      }
    }
  }
}

void ColourPaths::start_switchover(const Trees* old_trees, Time now) {
  // One that was paused takes all its time again, also for a router that no longer has trees.
  settled_at_ = std::max(settled_at_, paused_ && !trees_ ? now + (settled_at_ - started_at_) : now);
  for (const Trees* trees : {old_trees, trees_.get()}) {
    if (trees != nullptr) {
      settled_at_ = std::max(settled_at_, now + longest_switchover(*trees, pace_));
    }
  }
  started_at_ = now;
  paused_ = false;
  without_turn_.clear();

  const bool ordered = trees_ && moves_in_order(*trees_, pace_);
  for (auto entry = waiting_.begin(); entry != waiting_.end();) {
    const auto [router, colour] = entry->first;
    const bool stays = has_router(router);
    if (entry->second.old_links == ids_on_trees(router, colour) || (stays && !ordered)) {
      entry = waiting_.erase(entry);
      continue;
    }
    // Others send through this router, or to that one, until they have moved.
    (entry++)->second.turn = stays ? Time::max() : settled_at_ + kFloodingTime;
    const NodeIndex node = stays ? trees_->topology().find(router) : topology::kNoNode;
    if (stays && (without_turn_.empty() || without_turn_.back() != node)) {
      without_turn_.push_back(node);
    }
  }
}

void ColourPaths::find_some_turns() {
  for (std::uint64_t work = 0; !without_turn_.empty() && work < kOrderingWorkAtOnce;
       work += trees_->topology().arc_count()) {
    const NodeIndex node = without_turn_.back();
    without_turn_.pop_back();
    const auto delays = switchover_delays(*trees_, node, pace_);
    for (const Colour colour : kColours) {
      if (const auto found = waiting_.find({trees_->topology().id(node), colour});
          found != waiting_.end()) {
        found->second.turn = started_at_ + delays[colour];
      }
    }
  }
}

bool ColourPaths::has_router(NodeId router) const {
  const NodeIndex node = trees_ ? trees_->topology().find(router) : topology::kNoNode;
  return node != topology::kNoNode && !router.is_pseudonode() && trees_->gadag().contains(node);
}

bool ColourPaths::leads_to(NodeId router) const {
  return has_router(router) || is_waiting(router, Colour::kRed) ||
         is_waiting(router, Colour::kBlue);
}

std::vector<LinkId> ColourPaths::ids_to(NodeId router, Colour colour) const {
  const auto found = waiting_.find({router, colour});
  return found != waiting_.end() ? found->second.old_links : ids_on_trees(router, colour);
}

std::vector<LinkId> ColourPaths::ids_on_trees(NodeId router, Colour colour) const {
  std::vector<LinkId> ids;
  if (has_router(router)) {
    for (const HopIndex hop : hops_apart(*trees_, trees_->topology().find(router), colour)) {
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
  if (paused_ || waiting_.empty()) {
    return std::nullopt;
  }
  Time next = without_turn_.empty() ? Time::max() : started_at_;
  for (const auto& [route, waiting] : waiting_) {
    next = std::min(next, waiting.turn);
  }
  return next;
}

}  // namespace detour::mrt
