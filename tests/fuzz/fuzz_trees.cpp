// SPDX-License-Identifier: GPL-2.0-or-later
// Fuzzes the whole way from LSPs to trees. database.hpp describes the input.
#include <algorithm>
#include <functional>
#include <map>

#include "fuzz/database.hpp"
#include "fuzz/require.hpp"
#include "mrt/island/island.hpp"
#include "mrt/trees/coverage.hpp"
#include "mrt/trees/destination_trees.hpp"
#include "mrt/trees/dot.hpp"
#include "mrt/trees/proxy_nodes.hpp"

namespace detour::fuzz {
namespace {

using mrt::Colour;
using topology::NodeIndex;
using topology::Topology;

using NodeSet = std::uint32_t;  // One bit for each node index.
using Answers = std::map<NodeIndex, mrt::Trees>;
using NextHopsOf = std::function<const mrt::NextHops*(NodeIndex router)>;

constexpr NodeSet only(NodeIndex node) { return NodeSet{1} << node; }

NodeSet reached_without(const mrt::Trees& trees, NodeSet failed) {
  const Topology& topology = trees.topology();
  NodeSet reached = only(trees.source());
  for (NodeSet before = 0; std::exchange(before, reached) != reached;) {
    for (const NodeIndex node : topology.node_indexes()) {
      for (const topology::ArcIndex arc : topology.arc_indexes(node)) {
        if ((reached & only(node)) != 0 && trees.island().has_arc[arc]) {
          reached |= only(topology.arc(arc).to) & ~failed;
        }
      }
    }
  }
  return reached;
}

// Where packets of one colour to one destination go, when each router uses its own next hops.
class Forwarding {
 public:
  struct Fate {
    NodeSet passes = 0;  // LANs too; not the start.
    NodeSet ends = 0;
  };

  Forwarding(const Topology& topology, NextHopsOf next_hops_of, std::uint32_t destination,
             Colour colour)
      : topology_(topology),
        next_hops_of_(std::move(next_hops_of)),
        destination_(destination),
        colour_(colour),
        fates_(topology.node_count()) {}

  Fate from(NodeIndex router, NodeSet upstream = 0) {
    require((upstream & only(router)) == 0, "next hops never loop");
    Fate& fate = fates_[router];
    if (fate.ends != 0) {
      return fate;
    }
    const mrt::NextHops* answers = next_hops_of_(router);
    if (answers == nullptr || answers->hops(destination_, colour_).empty()) {
      return fate = {0, only(router)};
    }
    Fate all;
    for (const mrt::HopIndex index : answers->hops(destination_, colour_)) {
      const mrt::HopTable::Hop hop = answers->hop_table()[index];
      const Fate next = from(hop.neighbor, upstream | only(router));
      all.passes |= next.passes | only(hop.neighbor) | only(topology_.arc(hop.arc).to);
      all.ends |= next.ends;
    }
    return fate = all;
  }

 private:
  const Topology& topology_;
  NextHopsOf next_hops_of_;
  std::uint32_t destination_;
  Colour colour_;
  std::vector<Fate> fates_;
};

void check_island(const Topology& topology, const mrt::IslandGraph& island) {
  require(island.has_node[island.root] && !topology.is_pseudonode(island.root), "a router is root");
  for (const NodeIndex node : topology.node_indexes()) {
    require(!island.has_node[node] || !topology.node(node).overloaded, "no member is overloaded");
    for (const topology::ArcIndex index : topology.arc_indexes(node)) {
      const topology::Arc& arc = topology.arc(index);
      require(!island.has_arc[index] ||
                  (island.has_node[node] && arc.metric < 0xfffffe &&
                   arc.reverse != topology::kNoArc && island.has_arc[arc.reverse]),
              "an island's links join members both ways, and are not drained");
    }
  }
}

void check_alternates(const mrt::Trees& trees, NodeIndex to, mrt::PerColour<NodeSet> passes) {
  auto alternate = trees.next_hops().alternates(to).begin();
  for (const mrt::HopIndex hop : trees.next_hops().primary_hops(to)) {
    const NodeSet neighbor = only(trees.next_hops().hop_table()[hop].neighbor);
    const mrt::ColourSet claim = alternate++->avoids_neighbor;
    for (const Colour colour : mrt::kColours) {
      require(!includes(claim, colour) || (passes[colour] & neighbor) == 0,
              "an alternate avoids the router that it claims to");
    }
    require(
        (claim != mrt::ColourSet::kNone) == ((reached_without(trees, neighbor) & only(to)) != 0),
        "there is an alternate whenever the island stays connected");
  }
}

void check_destination(const Topology& topology, const Answers& answers, NodeIndex to) {
  const NextHopsOf next_hops_of = [&](NodeIndex router) { return &answers.at(router).next_hops(); };
  Forwarding red(topology, next_hops_of, to, Colour::kRed);
  Forwarding blue(topology, next_hops_of, to, Colour::kBlue);
  for (const auto& [from, trees] : answers) {
    require(red.from(from).ends == only(to) && blue.from(from).ends == only(to), "both arrive");
    const mrt::PerColour<NodeSet> passes{red.from(from).passes, blue.from(from).passes};
    for (const NodeIndex node : topology.node_indexes()) {
      require((passes.red & passes.blue & only(node)) == 0 ||
                  (reached_without(trees, only(node)) & only(to)) == 0,
              "red and blue share only cut-vertices");
    }
    check_alternates(trees, to, passes);
  }
}

void check_prefixes(const Database& database, const Answers& answers) {
  std::map<NodeIndex, mrt::PrefixNextHops> tables;
  for (const auto& [router, trees] : answers) {
    tables.try_emplace(router, trees, router, database.prefixes);
  }
  const NextHopsOf next_hops_of = [&](NodeIndex router) {
    return tables.contains(router) ? &tables.at(router).next_hops() : nullptr;
  };
  const auto proxies = tables.begin()->second.proxies();
  for (std::uint32_t proxy = 0; proxy < proxies.size(); ++proxy) {
    for (const Colour colour : mrt::kColours) {
      Forwarding forwarding(*database.topology, next_hops_of, proxy, colour);
      const mrt::Attachment& end = proxies[proxy].attachment(colour);
      const NodeIndex exit =
          end.island_neighbor == topology::kNoNode ? end.router : end.island_neighbor;
      for (const auto& member : answers) {
        require(forwarding.from(member.first).ends ==
                    only(exit == topology::kNoNode ? member.first : exit),
                "a prefix's traffic leaves the island where the prefix is attached");
      }
    }
  }
}

// Whatever its labels hold, a graph has as many quotes and lines as with harmless ones.
std::size_t structure_of(const std::string& dot) {
  std::size_t marks = 0;
  for (std::size_t i = 0; i < dot.size(); i += dot[i] == '\\' ? 2 : 1) {
    marks += dot[i] == '"' || static_cast<unsigned char>(dot[i]) < ' ' ? 1 : 0;
  }
  return marks;
}

void check_reports(const Answers& answers, const std::string& hostname) {
  const mrt::Trees& trees = answers.begin()->second;
  const NodeIndex last = answers.rbegin()->first;
  require(measure_coverage(trees).destinations.total() == answers.size() - 1, "all are counted");
  if (last != trees.source()) {
    const mrt::PathPair paths = trace_paths(trees.gadag(), trees.source(), last);
    for (const Colour colour : mrt::kColours) {
      require(trees.topology().arc(paths.arcs[colour].back()).to == last, "a shown path arrives");
    }
  }
  const auto drawn = [&](const std::string& name) {
    const mrt::NodeLabel label = [&](topology::NodeId) { return name; };
    return structure_of(gadag_as_dot(trees.gadag(), name, label) +
                        trees_as_dot(trees.gadag(), last, name, label));
  };
  require(drawn(hostname) == drawn("r"), "a hostname stays text in DOT");
}

void check(wire::ByteView input) {
  const Database database = read_database(input);
  const Topology& topology = *database.topology;
  const auto island_of = [&](NodeIndex router) {
    return find_island(topology, database.advertisements, {}, router).graph;
  };
  const mrt::IslandGraph island = island_of(topology.find(topology::NodeId::of_system(1)));
  if (island.root == topology::kNoNode) {
    return;
  }
  check_island(topology, island);

  const auto max_metric =
      input.size() % 2 == 0 ? topology::MaxMetric::kUsed : topology::MaxMetric::kExcluded;
  Answers answers;
  for (const NodeIndex node : topology.node_indexes()) {
    if (island.has_node[node] && !topology.is_pseudonode(node)) {
      require(island_of(node) == island, "every member finds the same island and root");
      answers.try_emplace(node, database.topology, island, node, max_metric);
    }
  }
  for (const auto& member : answers) {
    check_destination(topology, answers, member.first);
  }
  check_prefixes(database, answers);
  const wire::ByteView tail = input.last(std::min<std::size_t>(input.size(), 6));
  check_reports(answers, {tail.begin(), tail.end()});
}

}  // namespace
}  // namespace detour::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  detour::fuzz::check({data, size});
  return 0;
}
