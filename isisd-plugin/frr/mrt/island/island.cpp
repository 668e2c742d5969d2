// SPDX-License-Identifier: GPL-2.0-or-later
// Holds the old trees for the convergence time, then computes the island and new trees.
#include "frr/mrt/island/island.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "frr/lsdb/reader.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::mrt {
namespace {

using std::chrono::milliseconds;

// Whatever the bounds, computations under churn take at most a fifth of isisd's time.
constexpr int kRestPerComputeTime = 4;

void tell(const Hooks::Listeners& listeners, const Island& island) {
  for (const auto& listener : listeners) {
    listener(island);
  }
}

}  // namespace

Hooks& hooks() {
  static Hooks hooks;
  return hooks;
}

Island::Island(Database& database, IslandKey key) : database_(database), key_(key), tracker_(key) {
  note_topology_change();
}

Island::~Island() { tell(hooks().island_removed, *this); }

std::string Island::title() const {
  return std::string("Area ") + area().area_tag + ", level " + std::to_string(level()) +
         ", topology " + isis_mtid2str(key_.topology) + ", profile " + std::to_string(key_.profile);
}

std::vector<topology::NodeId> Island::routers() const {
  const auto& [topology, graph] = tracker_.view();
  std::vector<topology::NodeId> routers;
  for (const topology::NodeIndex node : topology.node_indexes()) {
    if (graph.has_node[node] && !topology.is_pseudonode(node)) {
      routers.push_back(topology.id(node));
    }
  }
  return routers;
}

std::optional<topology::NodeId> Island::root() const {
  if (tracker_.graph().root == topology::kNoNode) {
    return std::nullopt;
  }
  return tracker_.topology()->id(tracker_.graph().root);
}

milliseconds Island::convergence_time() const {
  return network_convergence_time(largest_advertised_ms_, database_.config().bounds);
}

std::optional<milliseconds> Island::hold_remaining() const {
  return tracker_.hold().remaining(Clock::now());
}

void Island::note_topology_change() {
  const bool was_holding = hold_timer_.running();
  const auto rest = std::chrono::ceil<milliseconds>(kRestPerComputeTime * compute_time_);
  const milliseconds delay = tracker_.note_change(Clock::now(), std::max(convergence_time(), rest));
  hold_timer_.start(delay);
  tell(hooks().island_disturbed, *this);
  if (debug.on && !was_holding) {
    zlog_debug("MRT: %s: the topology changed; holding for %ld ms", title().c_str(),
               static_cast<long>(delay.count()));
  }
}

void Island::note_new_advertisements() {
  largest_advertised_ms_ = advertisements().largest_convergence_ms(
      key_.topology, [&](topology::NodeId router) { return tracker_.reaches(router); });
  tell(hooks().island_changed, *this);
}

void Island::note_urgency(Change change) const {
  if (change.lost_link || change.given_up) {
    tell(hooks().island_alarmed, *this);
  } else if (change.gained_link) {
    tell(hooks().link_gained, *this);
  }
}

void Island::note_spf_settings() {
  if (max_metric_of(area()) != max_metric_ && !hold_timer_.running()) {
    note_topology_change();
  }
}

void Island::end_hold() {
  using Outcome = Tracker::Outcome;
  const std::optional<topology::NodeId> old_root = root();
  const Time start = Clock::now();
  Outcome outcome = Outcome::kChanged;
  try {
    outcome = tracker_.end_hold(start, database_.read_topology(key_.topology), advertisements());
    if (outcome == Outcome::kUnchanged &&
        (computations_ == 0 || failed_ || max_metric_of(area()) != max_metric_)) {
      outcome = Outcome::kChanged;
    }
    if (outcome == Outcome::kChanged) {
      compute_trees();
      failed_ = false;
    }
  } catch (const std::exception& failure) {
    // Old trees beside the other routers' new ones would loop.
    if (!failed_) {
      flog_warn(EC_DETOUR_LIMIT, "MRT: %s has no trees: %s", title().c_str(), failure.what());
    }
    tracker_.abandon_hold();
    drop_trees(failure.what());
    failed_ = true;
  }
  if (outcome == Outcome::kChanged) {
    compute_time_ = std::chrono::ceil<std::chrono::microseconds>(Clock::now() - start);
    ++computations_;
    log_result(old_root);
  } else if (debug.on && outcome == Outcome::kInDoubt) {
    zlog_debug("MRT: %s: holding on, since %s is in doubt", title().c_str(),
               display_name(area(), tracker_.in_doubt().front()).c_str());
  } else if (debug.on) {
    zlog_debug("MRT: %s: the hold ended with nothing changed", title().c_str());
  }
  if (const auto remaining = hold_remaining()) {
    hold_timer_.start(*remaining);
  }
  note_new_advertisements();
}

void Island::compute_trees() {
  max_metric_ = max_metric_of(area());
  if (!root()) {
    drop_trees(area().isis->router_id == 0 ? "this router is in no island, and has no router ID"
                                           : "this router is in no island");
  } else if (!has_trees(key_.profile)) {
    drop_trees("the profile's algorithm is unknown");
  } else {
    trees_ =
        hooks().compute_trees(tracker_.topology(), tracker_.graph(), tracker_.self(), max_metric_);
    no_trees_reason_.clear();
  }
}

void Island::drop_trees(std::string reason) {
  trees_.reset();
  no_trees_reason_ = std::move(reason);
}

void Island::log_result(std::optional<topology::NodeId> old_root) const {
  if (const auto new_root = root(); new_root != old_root) {
    zlog_info("MRT: %s: the root is now %s", title().c_str(),
              new_root ? display_name(area(), *new_root).c_str() : "none");
  }
  if (debug.on) {
    zlog_debug("MRT: %s: computed an island of %zu routers in %ld usec", title().c_str(),
               routers().size(), static_cast<long>(compute_time_.count()));
  }
}

}  // namespace detour::frr::mrt
