// SPDX-License-Identifier: GPL-2.0-or-later
// Holds the old trees for the convergence time, then computes the island and new trees.
#include "frr/mrt/island_state.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "frr/lsdb/reader.hpp"
#include "frr/mrt/area_state.hpp"
#include "frr/mrt/database.hpp"
#include "frr/mrt/signalling.hpp"
#include "frr/names.hpp"
#include "mrt/trees.hpp"

namespace detour::frr {
namespace {

using std::chrono::milliseconds;

// Whatever the bounds, computations under churn take at most a fifth of isisd's time.
constexpr int kRestPerComputeTime = 4;

void tell(const std::function<void(const MrtIsland&)>& hook, const MrtIsland& island) {
  if (hook) {
    hook(island);
  }
}

}  // namespace

MrtForwardingHooks& mrt_forwarding_hooks() {
  static MrtForwardingHooks hooks;
  return hooks;
}

MrtIsland::MrtIsland(MrtLevel& level, mrt::IslandKey key)
    : level_(level),
      key_(key),
      largest_advertised_ms_(level.advertisements().largest_convergence_ms(key.topology)) {
  note_topology_change();
}

MrtIsland::~MrtIsland() { tell(mrt_forwarding_hooks().island_removed, *this); }

isis_area& MrtIsland::area() const { return level_.owner().area(); }

int MrtIsland::level() const { return level_.number(); }

const mrt::Advertisements& MrtIsland::advertisements() const { return level_.advertisements(); }

std::string MrtIsland::title() const {
  return std::string("Area ") + area().area_tag + ", level " + std::to_string(level()) +
         ", topology " + isis_mtid2str(key_.topology) + ", profile " + std::to_string(key_.profile);
}

std::vector<topology::NodeId> MrtIsland::routers() const {
  std::vector<topology::NodeId> routers;
  for (topology::NodeIndex node = 0; node < graph_.has_node.size(); ++node) {
    if (graph_.has_node[node] && !topology_->is_pseudonode(node)) {
      routers.push_back(topology_->id(node));
    }
  }
  return routers;
}

std::optional<topology::NodeId> MrtIsland::root() const {
  if (graph_.root == topology::kNoNode) {
    return std::nullopt;
  }
  return topology_->id(graph_.root);
}

milliseconds MrtIsland::convergence_time() const {
  return mrt::network_convergence_time(largest_advertised_ms_, level_.owner().config().bounds);
}

std::optional<milliseconds> MrtIsland::hold_remaining() const {
  return hold_.remaining(Clock::now());
}

void MrtIsland::note_topology_change() {
  const bool was_holding = hold_timer_.running();
  const auto rest = std::chrono::ceil<milliseconds>(kRestPerComputeTime * compute_time_);
  const milliseconds delay = hold_.note_change(Clock::now(), std::max(convergence_time(), rest));
  hold_timer_.start(delay);
  if (mrt_debug.on && !was_holding) {
    zlog_debug("MRT: %s: the topology changed; holding for %ld ms", title().c_str(),
               static_cast<long>(delay.count()));
  }
}

void MrtIsland::note_new_advertisements() {
  largest_advertised_ms_ = advertisements().largest_convergence_ms(key_.topology);
  tell(mrt_forwarding_hooks().island_changed, *this);
}

void MrtIsland::note_spf_settings() {
  if (max_metric_of(area()) != max_metric_ && !hold_timer_.running()) {
    note_topology_change();
  }
}

void MrtIsland::end_hold() {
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
  } else if (mrt_debug.on) {
    zlog_debug("MRT: %s: the hold ended with nothing changed", title().c_str());
  }
  note_new_advertisements();
}

bool MrtIsland::compute() {
  IslandInputs inputs =
      read_island_inputs(area(), level(), key_.topology, level_.owner().config().code_points);
  level_.set_advertisements(std::move(inputs.advertisements));
  const topology::NodeIndex self = inputs.topology.find(own_id(area()));
  mrt::IslandGraph graph = mrt::find_island(inputs.topology, advertisements(), key_, self).graph;
  if (topology_ && !failed_ && inputs.topology == *topology_ && graph == graph_ && self == self_ &&
      max_metric_of(area()) == max_metric_) {
    return false;
  }
  topology_ = std::make_shared<const topology::Topology>(std::move(inputs.topology));
  graph_ = std::move(graph);
  self_ = self;
  max_metric_ = max_metric_of(area());

  if (graph_.root == topology::kNoNode) {
    drop_trees("this router is in no island");
  } else if (!mrt::has_trees(key_.profile)) {
    drop_trees("the profile's algorithm is unknown");
  } else {
    trees_ = std::make_shared<const mrt::Trees>(topology_, graph_, self_, max_metric_);
    no_trees_reason_.clear();
  }
  return true;
}

void MrtIsland::drop_trees(std::string reason) {
  trees_.reset();
  no_trees_reason_ = std::move(reason);
}

void MrtIsland::log_result(std::optional<topology::NodeId> old_root) const {
  if (const auto new_root = root(); new_root != old_root) {
    zlog_info("MRT: %s: the root is now %s", title().c_str(),
              new_root ? display_name(area(), *new_root).c_str() : "none");
  }
  if (mrt_debug.on) {
    zlog_debug("MRT: %s: computed an island of %zu routers in %ld usec", title().c_str(),
               routers().size(), static_cast<long>(compute_time_.count()));
  }
}

}  // namespace detour::frr
