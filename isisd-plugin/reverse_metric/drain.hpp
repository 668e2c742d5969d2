// SPDX-License-Identifier: GPL-2.0-or-later
// Tells from the link-state database whether any shortest path still crosses an interface.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "reverse_metric/config.hpp"
#include "topology/spf.hpp"

namespace detour::reverse_metric {

// An interface that has an adjacency, as one topology sees it.
struct Attachment {
  NodeId neighbor;  // A router, or the LAN's pseudonode.
  std::optional<Metric> advertised{};

  // An LSP does not say which of its entries for parallel links is which. These are the metric of
  // this link's entry, if that is known, and the metrics that other links' entries surely have.
  std::optional<Metric> inbound_metric{};
  std::vector<Metric> other_inbound_metrics{};
};

struct Usage {
  bool outbound = false;
  bool inbound = false;
  // The LSPs do not list the link yet, so nothing can be ruled out.
  bool unlisted = false;
  // With `inbound`: the metric at which traffic comes in, and whether that may be a parallel
  // link's.
  Metric inbound_metric = 0;
  bool maybe_parallel_link = false;
};

enum class DrainState : std::uint8_t { kNone, kDrained, kOneWay, kInUse };

DrainState state_of(const Usage& usage);
const char* name_of(DrainState state);

// The shortest paths that start or end at one router. Every part of a shortest path is one too, so
// these decide for all pairs of routers. Doubt counts as use.
class PathsThrough {
 public:
  PathsThrough(topology::Topology topology, NodeId self, topology::MaxMetric max_metric);

  [[nodiscard]] const topology::Topology& topology() const { return topology_; }
  [[nodiscard]] Usage usage_of(const Attachment& attachment) const;

 private:
  [[nodiscard]] bool usable(Metric metric) const;
  [[nodiscard]] Usage usage_of_link(const Attachment& attachment, topology::NodeIndex peer) const;
  [[nodiscard]] Usage usage_of_lan(Metric advertised, topology::NodeIndex lan) const;

  topology::Topology topology_;
  topology::NodeIndex self_;
  topology::MaxMetric max_metric_;
  std::vector<topology::Distance> from_self_;
  std::vector<topology::Distance> to_self_;
};

}  // namespace detour::reverse_metric
