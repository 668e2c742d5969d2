// SPDX-License-Identifier: GPL-2.0-or-later
// Runs the algorithm with the island's routers as destinations.
#include "mrt/trees/trees.hpp"

#include <utility>

#include "mrt/trees/size_limit.hpp"

namespace detour::mrt {
namespace {

using topology::NodeIndex;
using topology::Topology;

class IslandRouters final : public Destinations {
 public:
  explicit IslandRouters(const Gadag& gadag) : gadag_(gadag) {}

  [[nodiscard]] std::uint32_t size() const override { return gadag_.topology().node_count(); }
  [[nodiscard]] ColourHops hops(const Viewpoint& view, NodeIndex node) const override {
    return is_destination(node) ? view[node].hops : ColourHops{};
  }
  [[nodiscard]] ColourSet avoiding(const Viewpoint& view, NodeIndex node,
                                   NodeIndex failed) const override {
    return view.avoiding(node, failed);
  }
  [[nodiscard]] HopSets::Id primary_hops(NodeIndex node, std::span<const Primary> primaries,
                                         HopSets& /*sets*/) const override {
    return is_destination(node) ? primaries[node].hops : HopSets::kEmpty;
  }
  [[nodiscard]] ColourHops exits(NodeIndex /*node*/, const HopTable& /*table*/,
                                 HopSets& /*sets*/) const override {
    return {};
  }

 private:
  [[nodiscard]] bool is_destination(NodeIndex node) const {
    return gadag_.contains(node) && !gadag_.topology().is_pseudonode(node);
  }

  const Gadag& gadag_;
};

std::shared_ptr<const Topology> within_limits(std::shared_ptr<const Topology> topology) {
  enforce_limit(topology->node_count(), kMaxNodes, "routers and LANs");
  enforce_limit(topology->arc_count() / 2, kMaxLinks, "links");
  return topology;
}

}  // namespace

Trees::Trees(std::shared_ptr<const Topology> topology, IslandGraph island, NodeIndex source,
             topology::MaxMetric max_metric)
    : topology_(within_limits(std::move(topology))),
      island_(std::move(island)),
      max_metric_(max_metric),
      gadag_(*topology_, island_),
      next_hops_(next_hops_from(source)) {}

NextHops Trees::next_hops_from(NodeIndex source) const {
  return {gadag_, source, max_metric_, IslandRouters(gadag_)};
}

std::vector<NextHop> Trees::next_hops(Colour colour, NodeIndex destination) const {
  std::vector<NextHop> next_hops;
  for (const HopIndex hop : next_hops_.hops(destination, colour)) {
    next_hops.push_back(next_hops_.hop_table().describe(hop));
  }
  return next_hops;
}

}  // namespace detour::mrt
