// SPDX-License-Identifier: GPL-2.0-or-later
// Holds the old trees for the convergence time, then computes the island and new trees.
#include "frr/mrt/island/island.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "frr/lsdb/reader.hpp"
#include "frr/names.hpp"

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

Island::Island(Database& database, IslandKey key)
    : database_(database),
      key_(key),
      largest_advertised_ms_(database.advertisements().largest_convergence_ms(key.topology)) {
  note_topology_change();
}

Island::~Island() { tell(hooks().island_removed, *this); }

std::string Island::title() const {
  return std::string("Area ") + area().area_tag + ", level " + std::to_string(level()) +
         ", topology " + isis_mtid2str(key_.topology) + ", profile " + std::to_string(key_.profile);
}

std::vector<topology::NodeId> Island::routers() const {
  std::vector<topology::NodeId> routers;
  for (topology::NodeIndex node = 0; node < graph_.has_node.size(); ++node) {
    if (graph_.has_node[node] && !topology_->is_pseudonode(node)) {
      routers.push_back(topology_->id(node));
    }
  }
  return routers;
}

std::optional<topology::NodeId> Island::root() const {
  if (graph_.root == topology::kNoNode) {
    return std::nullopt;
  }
  return topology_->id(graph_.root);
}

milliseconds Island::convergence_time() const {
  return network_convergence_time(largest_advertised_ms_, database_.config().bounds);
}

std::optional<milliseconds> Island::hold_remaining() const { return hold_.remaining(Clock::now()); }

void Island::note_topology_change() {
  const bool was_holding = hold_timer_.running();
  const auto rest = std::chrono::ceil<milliseconds>(kRestPerComputeTime * compute_time_);
  const milliseconds delay = hold_.note_change(Clock::now(), std::max(convergence_time(), rest));
  hold_timer_.start(delay);
  if (debug.on && !was_holding) {
    zlog_debug("MRT: %s: the topology changed; holding for %ld ms", title().c_str(),
               static_cast<long>(delay.count()));
  }
}

void Island::note_new_advertisements() {
  largest_advertised_ms_ = advertisements().largest_convergence_ms(key_.topology);
  tell(hooks().island_changed, *this);
}

void Island::note_spf_settings() {
  if (max_metric_of(area()) != max_metric_ && !hold_timer_.running()) {
    note_topology_change();
  }
}

void Island::end_hold() {
  hold_.end();
  const std::optional<topology::NodeId> old_root = root();
  const Clock::time_point start = Clock::now();
  bool computed = true;
  try {
    computed = compute();
    failed_ = false;
  } catch (const std::exception& failure) {
    // Old trees beside the other routers' new ones would loop.
    if (!failed_) {
      flog_warn(EC_DETOUR_LIMIT, "MRT: %s has no trees: %s", title().c_str(), failure.what());
    }
    drop_trees(failure.what());
    failed_ = true;
  }
  if (computed) {
    compute_time_ = std::chrono::ceil<std::chrono::microseconds>(Clock::now() - start);
    ++computations_;
    log_result(old_root);
  } else if (debug.on) {
    zlog_debug("MRT: %s: the hold ended with nothing changed", title().c_str());
  }
  note_new_advertisements();
}

bool Island::compute() {
  topology::Topology topology = database_.read_topology(key_.topology);
  const topology::NodeIndex self = topology.find(own_id(area()));
  IslandGraph graph = find_island(topology, advertisements(), key_, self).graph;
  if (topology_ && !failed_ && topology == *topology_ && graph == graph_ && self == self_ &&
      max_metric_of(area()) == max_metric_) {
    return false;
  }
  topology_ = std::make_shared<const topology::Topology>(std::move(topology));
  graph_ = std::move(graph);
  self_ = self;
  max_metric_ = max_metric_of(area());

  if (graph_.root == topology::kNoNode) {
    drop_trees("this router is in no island");
  } else if (!has_trees(key_.profile)) {
    drop_trees("the profile's algorithm is unknown");
  } else {
    trees_ = hooks().compute_trees(topology_, graph_, self_, max_metric_);
    no_trees_reason_.clear();
  }
  return true;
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
