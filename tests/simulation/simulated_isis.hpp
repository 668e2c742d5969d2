// SPDX-License-Identifier: GPL-2.0-or-later
// Adjacencies, LSPs and flooding in simulated time, with FRR's ways of being late.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <random>
#include <set>
#include <vector>

#include "core/mrt/trees/network.hpp"
#include "mrt/island/notice.hpp"
#include "mrt/island/tracker.hpp"
#include "mrt/trees/link_bindings.hpp"

namespace detour::mrt::test {

using Duration = std::chrono::microseconds;

class EventQueue {
 public:
  [[nodiscard]] Time now() const { return now_; }
  void at(Time time, std::function<void()> event) {
    events_.emplace(std::max(time, now_), std::move(event));
  }
  // Until nothing is left, or until that time.
  void run(Time limit = Time::max());

 private:
  Time now_ = Time() + std::chrono::hours(1);
  std::multimap<Time, std::function<void()>> events_;
};

// A link or a LAN. Routers are numbered from 0, and a router's interface by its segment.
struct Segment {
  bool lan = false;
  std::map<int, topology::Metric> metrics;
  std::vector<int> members = {};  // The first that is there becomes DIS.
  std::set<int> unplugged = {};
};

constexpr NodeId id_of(int number) { return router(number + 1); }
constexpr int number_of(NodeId id) { return static_cast<int>(id.system_id()) - 1; }

class SimulatedIsis {
 public:
  // No LSP takes longer to reach a router.
  static constexpr Duration kFloodingTime{9000};

  struct Listener {
    std::function<void(int)> database_changed;
    std::function<void(int)> adjacency_changed;
  };

  // Starts converged.
  SimulatedIsis(const Network& network, NoticeTimers timers, EventQueue& queue, std::uint32_t seed,
                Listener listener);

  [[nodiscard]] int size() const { return static_cast<int>(routers_.size()); }
  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }
  [[nodiscard]] bool is_alive(int number) const { return routers_[number].alive; }
  [[nodiscard]] bool carries(int segment, int from, int to) const;
  [[nodiscard]] std::set<int> joined_to(int number, bool by_adjacencies = false) const;
  [[nodiscard]] Tracker::Reading read(int number) const;
  [[nodiscard]] std::vector<mrt::Link> links_of(int number) const;

  // Each neighbour finds out by itself: at once, or when its hold time runs out.
  void set_plugged(int segment, const std::vector<int>& members, bool plugged);
  // It returns with an empty database.
  void set_alive(int number, bool alive);
  void set_overloaded(int number, bool overloaded);
  void set_metric(int segment, int number, topology::Metric metric);

 private:
  struct Lsp {
    std::uint64_t sequence = 0;
    bool purged = false;
    bool overloaded = false;
    std::vector<std::pair<NodeId, topology::Metric>> entries = {};
  };
  struct Pacing {
    Time built;
    bool pending = false;
  };
  struct Router {
    bool alive = true;
    bool overloaded = false;
    std::set<std::pair<int, int>> adjacencies;                      // Segment and neighbour.
    std::map<int, std::pair<NodeId, topology::Metric>> advertised;  // By segment.
    std::map<NodeId, Lsp> database;
    std::map<NodeId, Pacing> pacing;
  };

  Duration up_to(Duration limit);
  [[nodiscard]] NodeId pseudonode_at(int number, int segment) const;
  Lsp build(int number, NodeId node);
  void regenerate(int number, NodeId node);
  void flood(int from, NodeId node, const Lsp& lsp);
  void receive(int number, NodeId node, const Lsp& lsp);
  void notice_changes();
  void review_adjacency(int segment, int number, int neighbor);
  void synchronize(int segment, int number, int neighbor);

  NoticeTimers timers_;
  EventQueue& queue_;
  std::mt19937 random_;
  Listener listener_;
  std::vector<Segment> segments_;
  std::vector<Router> routers_;
  std::uint64_t sequence_ = 0;
};

}  // namespace detour::mrt::test
