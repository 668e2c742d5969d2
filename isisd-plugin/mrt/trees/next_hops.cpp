// SPDX-License-Identifier: GPL-2.0-or-later
// Joins the source's view of the GADAG with those of its LANs (RFC 7811, section 7), and picks the
// alternates.
#include "mrt/trees/next_hops.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "mrt/trees/size_limit.hpp"

namespace detour::mrt {

using topology::ArcIndex;
using topology::IndexRange;
using topology::NodeIndex;

class NextHops::Computation {
 public:
  Computation(NextHops& result, const Gadag& gadag, const Destinations& destinations)
      : result_(result),
        gadag_(gadag),
        topology_(gadag.topology()),
        destinations_(destinations),
        table_(result.table_),
        sets_(result.sets_),
        view_(gadag, table_.source(), 0, sets_) {}

  void run(topology::MaxMetric max_metric) {
    const std::vector<Primary> primaries = find_primaries(topology_, table_, max_metric, sets_);
    result_.answers_.reserve(destinations_.size());
    result_.alternates_.reserve(destinations_.size());
    for (const std::uint32_t index : IndexRange{0, destinations_.size()}) {
      add_route(index, destinations_.primary_hops(index, primaries, sets_));
    }
    if (!table_.lans().empty()) {
      cross_lans();
    }
    protect_distant_neighbors();
  }

 private:
  void add_route(std::uint32_t index, HopSets::Id primary) {
    const ColourHops exits = destinations_.exits(index, table_, sets_);
    ColourHops hops = destinations_.hops(view_, index);
    for (const Colour colour : kColours) {
      hops[colour] = sets_.unite(hops[colour], exits[colour]);
    }
    std::vector<Alternate>& alternates = result_.alternates_;
    result_.answers_.push_back({hops, primary, static_cast<std::uint32_t>(alternates.size())});
    for (const HopIndex hop : sets_.members(primary)) {
      alternates.push_back(select_alternate(index, table_[hop], hops, exits));
    }
    enforce_limit(alternates.size(), kMaxNextHops, "primary next hops");
  }

  [[nodiscard]] Alternate select_alternate(std::uint32_t index, const HopTable::Hop& primary,
                                           const ColourHops& hops, const ColourHops& exits) const {
    const NodeIndex far_end = topology_.arc(primary.arc).to;
    const ColourSet avoids_far_end = destinations_.avoiding(view_, index, far_end);
    Alternate alternate;
    alternate.avoids_neighbor = far_end == primary.neighbor
                                    ? avoids_far_end
                                    : destinations_.avoiding(view_, index, primary.neighbor);
    alternate.avoids_link = avoids_far_end != ColourSet::kNone && exits == ColourHops{}
                                ? avoids_far_end
                                : not_starting_on(primary.arc, hops, exits);
    alternate.has_parallel_link =
        alternate.avoids_link == ColourSet::kNone &&
        parallel_link(gadag_, table_.source(), primary.arc) != topology::kNoArc &&
        gadag_.is_cut_link(primary.arc);
    return alternate;
  }

  // No path returns to the source, so a colour that does not start on a link never uses it.
  [[nodiscard]] ColourSet not_starting_on(ArcIndex arc, const ColourHops& hops,
                                          const ColourHops& exits) const {
    ColourSet colours = ColourSet::kNone;
    const HopIndex hop = arc - topology_.arc_indexes(table_.source()).first;
    for (const Colour colour : kColours) {
      const std::span<const HopIndex> leaving = sets_.members(exits[colour]);
      if (hops[colour] != HopSets::kEmpty && !sets_.contains(hops[colour], hop) &&
          std::none_of(leaving.begin(), leaving.end(),
                       [&](HopIndex exit) { return table_[exit].arc == arc; })) {
        colours = colours | only(colour);
      }
    }
    return colours;
  }

  // Replaces each next hop that ends at a pseudonode by the pseudonode's own next hops.
  void cross_lans() {
    std::vector<ColourHops> crossed(destinations_.size());
    for (const HopTable::Lan& lan : table_.lans()) {
      if (gadag_.has_arc(table_[lan.attachment].arc)) {
        cross_lan(lan, crossed);
      }
    }
    std::unordered_map<HopSets::Id, HopSets::Id> complete_hops;
    for (const std::uint32_t index : IndexRange{0, destinations_.size()}) {
      for (const Colour colour : kColours) {
        HopSets::Id& hops = result_.answers_[index].hops[colour];
        const auto [known, is_new] = complete_hops.try_emplace(hops);
        if (is_new) {
          known->second = without_pseudonodes(hops);
        }
        hops = sets_.unite(known->second, crossed[index][colour]);
      }
    }
  }

  void cross_lan(const HopTable::Lan& lan, std::vector<ColourHops>& crossed) {
    count_pass(0);
    const Viewpoint lan_view(gadag_, lan.pseudonode, lan.first_member, sets_);
    for (const std::uint32_t index : IndexRange{0, destinations_.size()}) {
      for (const Colour colour : kColours) {
        if (sets_.contains(result_.answers_[index].hops[colour], lan.attachment)) {
          crossed[index][colour] =
              sets_.unite(crossed[index][colour], destinations_.hops(lan_view, index)[colour]);
        }
      }
    }
  }

  // A neighbour can lie in a block that the source is not in: behind a LAN that is a cut-vertex, or
  // at the end of a link that the island leaves out. Only the cut-vertex through which the source's
  // paths enter that block knows which colour avoids it.
  void protect_distant_neighbors() {
    std::vector<NodeIndex> entrances(table_.size(), topology::kNoNode);
    std::set<NodeIndex> distinct;
    for (const HopIndex hop : IndexRange{0, table_.size()}) {
      const NodeIndex neighbor = table_[hop].neighbor;
      if (gadag_.contains(neighbor) && !gadag_.in_common_block(table_.source(), neighbor)) {
        entrances[hop] = entrance_to_block_of(neighbor);
        distinct.insert(entrances[hop]);
      }
    }
    for (const NodeIndex entrance : distinct) {
      count_pass(result_.alternates_.size());
      HopSets unused(topology_.arc_indexes(entrance).size());
      const Viewpoint view(gadag_, entrance, 0, unused);
      auto alternate = result_.alternates_.begin();
      for (const std::uint32_t index : IndexRange{0, destinations_.size()}) {
        for (const HopIndex hop : result_.primary_hops(index)) {
          if (entrances[hop] == entrance) {
            alternate->avoids_neighbor = alternate->avoids_neighbor |
                                         destinations_.avoiding(view, index, table_[hop].neighbor);
          }
          ++alternate;
        }
      }
    }
  }

  NodeIndex entrance_to_block_of(NodeIndex node) {
    const NodeIndex gate = view_[node].order_proxy;
    if (gate == gadag_.local_root(table_.source())) {
      for (NodeIndex above = gate; above != topology::kNoNode; above = gadag_.local_root(above)) {
        count_work(1);
        if (gadag_.in_common_block(above, node)) {
          return above;
        }
      }
    }
    return gadag_.local_root(node);
  }

  void count_pass(std::size_t extra_steps) {
    count_work(topology_.node_count() + topology_.arc_count() + destinations_.size() + extra_steps);
  }

  void count_work(std::size_t steps) {
    work_ += steps;
    enforce_limit(work_, kMaxLanWork, "steps for the LANs and neighbors of one router");
  }

  HopSets::Id without_pseudonodes(HopSets::Id hops) {
    const std::span<const HopIndex> members = sets_.members(hops);
    std::vector<HopIndex> kept;
    std::copy_if(members.begin(), members.end(), std::back_inserter(kept),
                 [&](HopIndex hop) { return !topology_.is_pseudonode(table_[hop].neighbor); });
    return kept.size() == members.size() ? hops : sets_.add(kept);
  }

  NextHops& result_;
  const Gadag& gadag_;
  const topology::Topology& topology_;
  const Destinations& destinations_;
  const HopTable& table_;
  HopSets& sets_;
  Viewpoint view_;
  std::size_t work_ = 0;
};

NextHops::NextHops(const Gadag& gadag, NodeIndex source, topology::MaxMetric max_metric,
                   const Destinations& destinations)
    : table_(gadag.topology(), source), sets_(table_.size()) {
  Computation(*this, gadag, destinations).run(max_metric);
}

}  // namespace detour::mrt
