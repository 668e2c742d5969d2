// SPDX-License-Identifier: GPL-2.0-or-later
// One SPF for each router or each destination would be too slow, so both are first thinned out to
// those that can be in a loop, and the searches start from whichever are fewer.
#include "reverse_metric/loop_finder.hpp"

#include <algorithm>
#include <memory>

#include "reverse_metric/suspects.hpp"

namespace detour::reverse_metric {
namespace {

using topology::Distance;
using topology::Home;
using topology::Homes;
using topology::kUnreachable;
using topology::NodeIndex;

// The thresholds that are held at once.
constexpr std::size_t kTableSize = 8'000'000;

Distance nearest(const Homes& homes, const std::vector<Distance>& distances) {
  Distance best = kUnreachable;
  for (const Home& home : homes) {
    if (distances[home.node] != kUnreachable) {
      best = std::min(best, distances[home.node] + home.metric);
    }
  }
  return best;
}

class LoopFinder {
 public:
  LoopFinder(const LoopProblem& problem, const Rise& rise, Loops& loops, Work& work)
      : problem_(problem), graph_(problem.topology), rise_(rise), loops_(loops), work_(work) {}

  void start() {
    to_tail_ = distances_to(graph_, rise_.tail, problem_.max_metric);
    find_feeders();
    if (feeders_.empty() || graph_.node(rise_.tail).overloaded) {
      return;
    }
    targets_.resize(problem_.destinations.size());
    work_.for_each(rise_.heads.size(), [this](std::size_t head) { measure_from_head(head); });
    work_.for_each(feeders_.size(), [this](std::size_t feeder) { mark_fed(feeders_[feeder]); });
    work_.for_each(rise_.heads.size(), [this](std::size_t head) { start_head(head); });
  }

 private:
  struct Target {
    Distance from_tail = kUnreachable;  // Through the rising entries, at offset 0.
    std::size_t head = 0;
    bool fed = false;  // Some other router's path to it leads through the tail.
  };

  // The last hops before the tail. Whoever sends through the tail sends through one of them.
  void find_feeders() {
    for (const topology::Arc& arc : graph_.arcs(rise_.tail)) {
      const Metric back = graph_.arc(graph_.arcs_between(arc.to, rise_.tail).first).metric;
      if (to_tail_[arc.to] == back && (feeders_.empty() || feeders_.back() != arc.to)) {
        feeders_.push_back(arc.to);
      }
    }
  }

  void measure_from_head(std::size_t index) {
    const Home& head = rise_.heads[index];
    std::vector<Distance> distances(graph_.node_count(), kUnreachable);
    distances[head.node] = 0;
    if (!graph_.node(head.node).overloaded) {
      distances = distances_from(graph_, head.node, problem_.max_metric);
    }
    for (std::size_t target = 0; target < targets_.size(); ++target) {
      const Distance beyond = nearest(problem_.destinations[target], distances);
      if (beyond != kUnreachable && head.metric + beyond < targets_[target].from_tail) {
        targets_[target] = {head.metric + beyond, index};
      }
    }
  }

  void mark_fed(NodeIndex feeder) {
    const auto distances = distances_from(graph_, feeder, problem_.max_metric);
    for (std::size_t index = 0; index < targets_.size(); ++index) {
      Target& target = targets_[index];
      target.fed = target.fed || (target.from_tail != kUnreachable &&
                                  nearest(problem_.destinations[index], distances) >=
                                      to_tail_[feeder] + target.from_tail);
    }
  }

  void start_head(std::size_t index) {
    chosen_.clear();
    for (std::size_t target = 0; target < targets_.size(); ++target) {
      if (targets_[target].fed && targets_[target].head == index) {
        chosen_.push_back(target);
      }
    }
    if (chosen_.empty()) {
      return;
    }
    suspects_ = Suspects(graph_, problem_.max_metric, to_tail_, largest_thresholds(index));
    if (suspects_.nodes().empty()) {
      return;
    }
    const std::size_t batch = std::max<std::size_t>(kTableSize / suspects_.nodes().size(), 1);
    work_.for_each((chosen_.size() + batch - 1) / batch, [this, batch](std::size_t number) {
      const auto rest = std::span(chosen_).subspan(number * batch);
      start_batch(rest.first(std::min(batch, rest.size())));
    });
  }

  // No destination beyond a head gives a router a larger threshold than the head itself does.
  [[nodiscard]] std::vector<Metric> largest_thresholds(std::size_t index) const {
    const Home& head = rise_.heads[index];
    const auto to_head = distances_to(graph_, head.node, problem_.max_metric);
    std::vector<Metric> largest(graph_.node_count(), Suspects::kUnmoved);
    for (const NodeIndex node : graph_.node_indexes()) {
      if (to_tail_[node] != kUnreachable && to_head[node] >= to_tail_[node] + head.metric) {
        largest[node] =
            std::min<Distance>(to_head[node] - to_tail_[node] - head.metric, rise_.ceiling);
      }
    }
    return largest;
  }

  [[nodiscard]] Metric threshold(NodeIndex node, std::size_t target, Distance without) const {
    const Distance through = to_tail_[node] + targets_[target].from_tail;
    const bool moves = without >= through + rise_.floor && without <= through + rise_.ceiling;
    return moves ? static_cast<Metric>(without - through) : Suspects::kUnmoved;
  }

  void start_batch(std::span<const std::size_t> batch) {
    const std::size_t width = suspects_.nodes().size();
    if (batch.size() <= width) {
      work_.for_each(batch.size(), [this, batch](std::size_t row) { search_toward(batch[row]); });
      return;
    }
    // Left uninitialised, so that its pages are touched a few at a time.
    table_.reset(new Metric[batch.size() * width]);
    work_.for_each(width, [this, batch](std::size_t suspect) { search_from(suspect, batch); });
    work_.for_each(batch.size(), [this, width, rows = batch.size()](std::size_t row) {
      thresholds_.resize(width);
      for (std::size_t suspect = 0; suspect < width; ++suspect) {
        thresholds_[suspect] = table_[suspect * rows + row];
      }
      suspects_.add_loops(thresholds_, loops_);
    });
  }

  void search_toward(std::size_t target) {
    const auto distances = distances_to(graph_, problem_.destinations[target], problem_.max_metric);
    thresholds_.clear();
    for (const NodeIndex node : suspects_.nodes()) {
      thresholds_.push_back(threshold(node, target, distances[node]));
    }
    suspects_.add_loops(thresholds_, loops_);
  }

  void search_from(std::size_t suspect, std::span<const std::size_t> batch) {
    const NodeIndex node = suspects_.nodes()[suspect];
    const auto distances = distances_from(graph_, node, problem_.max_metric);
    Metric* cell = &table_[suspect * batch.size()];
    for (const std::size_t target : batch) {
      *cell++ = threshold(node, target, nearest(problem_.destinations[target], distances));
    }
  }

  const LoopProblem& problem_;
  const topology::Topology& graph_;
  const Rise& rise_;
  Loops& loops_;
  Work& work_;

  std::vector<Distance> to_tail_;
  std::vector<NodeIndex> feeders_;
  std::vector<Target> targets_;  // One for each destination.

  // For the head in hand.
  std::vector<std::size_t> chosen_;
  Suspects suspects_;
  std::unique_ptr<Metric[]> table_;
  std::vector<Metric> thresholds_;
};

}  // namespace

void find_loops(const LoopProblem& problem, Loops& loops, Work& work) {
  for (const Rise& rise : problem.rises) {
    const auto finder = std::make_shared<LoopFinder>(problem, rise, loops, work);
    work.then([finder] { finder->start(); });
    // It keeps the finder for the pieces in between.
    work.then([finder] {});
  }
}

}  // namespace detour::reverse_metric
