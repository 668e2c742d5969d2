// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt path`, `show isis mrt coverage` and `show isis mrt graph`.
#include <array>
#include <cstdio>

#include "frr/mrt/trees/report.hpp"
#include "frr/support/output_limits.hpp"
#include "mrt/trees/coverage.hpp"
#include "mrt/trees/destination_trees.hpp"
#include "mrt/trees/dot.hpp"

namespace detour::frr::mrt {
namespace {

using topology::ArcIndex;
using topology::NodeIndex;

void count_items(const IslandReport& report, std::size_t items, const char* what) {
  report.cost += items;
  if (const auto excess = find_excess(report.cost, report.json != nullptr, what)) {
    throw Refusal(*excess);
  }
}

std::string counted(std::size_t count, const char* noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string labelled(const IslandReport& report, NodeIndex node) {
  return (report.trees.topology().is_pseudonode(node) ? "LAN " : "router ") + report.name(node);
}

std::array<NodeIndex, 2> ends_of(const topology::Topology& topology, ArcIndex arc) {
  return {topology.arc(topology.arc(arc).reverse).to, topology.arc(arc).to};
}

void describe_paths(const IslandReport& report, const PathPair& paths) {
  const topology::Topology& topology = report.trees.topology();
  report.json->text("from", report.id(report.from)).text("to", report.id(report.to));
  for (const Colour colour : kColours) {
    const Json nodes = report.json->new_object(to_string(colour))
                           .number("metric", static_cast<std::int64_t>(paths.metric[colour]))
                           .new_array("nodes");
    nodes.append_text(report.id(report.from));
    for (const ArcIndex arc : paths.arcs[colour]) {
      nodes.append_text(report.id(topology.arc(arc).to));
    }
  }
  const Json shared = report.json->new_object("shared");
  const Json nodes = shared.new_array("nodes");
  for (const NodeIndex node : paths.shared_nodes) {
    nodes.append_text(report.id(node));
  }
  const Json links = shared.new_array("links");
  for (const ArcIndex arc : paths.shared_arcs) {
    const auto [from, to] = ends_of(topology, arc);
    links.append_object().text("from", report.id(from)).text("to", report.id(to));
  }
}

void write_paths(const IslandReport& report, const PathPair& paths) {
  const topology::Topology& topology = report.trees.topology();
  std::string& text = report.text;
  for (const Colour colour : kColours) {
    text += (colour == Colour::kRed ? "  Red:    " : "  Blue:   ") + report.name(report.from);
    for (const ArcIndex arc : paths.arcs[colour]) {
      const NodeIndex node = topology.arc(arc).to;
      text += " > " + (topology.is_pseudonode(node) ? labelled(report, node) : report.name(node));
    }
    text += " (metric " + std::to_string(paths.metric[colour]) + ")\n";
  }
  std::string shared;
  for (const NodeIndex node : paths.shared_nodes) {
    shared += ", " + labelled(report, node);
  }
  for (const ArcIndex arc : paths.shared_arcs) {
    const auto [from, to] = ends_of(topology, arc);
    shared += ", link " + report.name(from) + " - " + report.name(to);
  }
  text += "  Shared: " + (shared.empty() ? "nothing" : shared.substr(2)) + "\n";
}

void report_path(const IslandReport& report) {
  const PathPair paths = trace_paths(report.trees.gadag(), report.from, report.to);
  count_items(report,
              paths.arcs.red.size() + paths.arcs.blue.size() + paths.shared_nodes.size() +
                  paths.shared_arcs.size(),
              "hops");
  (report.json != nullptr ? describe_paths : write_paths)(report, paths);
}

void describe_counts(const Json& object, const ProtectionCounts& counts) {
  object.number("total", static_cast<std::int64_t>(counts.total()))
      .number("nodeProtected", static_cast<std::int64_t>(counts.node))
      .number("linkProtected", static_cast<std::int64_t>(counts.link))
      .number("unprotected", static_cast<std::int64_t>(counts.none));
}

void describe_coverage(const IslandReport& report, const Coverage& coverage) {
  describe_counts(report.json->new_object("destinations"), coverage.destinations);
  describe_counts(report.json->new_object("nextHops"), coverage.next_hops);
  const Json vertices = report.json->new_array("cutVertices");
  for (const Coverage::CutVertex& cut : coverage.cut_vertices) {
    vertices.append_object()
        .text("node", report.id(cut.node))
        .number("separates", static_cast<std::int64_t>(cut.separated));
  }
  const Json links = report.json->new_array("cutLinks");
  for (const Coverage::CutLink& cut : coverage.cut_links) {
    links.append_object()
        .text("from", report.id(cut.near))
        .text("to", report.id(cut.far))
        .number("links", static_cast<std::int64_t>(cut.parallel_links))
        .number("separates", static_cast<std::int64_t>(cut.separated));
  }
}

std::string counts_row(const char* label, const ProtectionCounts& counts) {
  std::array<char, 128> row{};
  snprintf(row.data(), row.size(), "  %-18s %8zu %15zu %15zu %12zu\n", label, counts.total(),
           counts.node, counts.link, counts.none);
  return row.data();
}

void write_coverage(const IslandReport& report, const Coverage& coverage) {
  std::string& text = report.text;
  text += "                        Total  Node-protected  Link-protected  Unprotected\n";
  text += counts_row("Destinations", coverage.destinations);
  text += counts_row("Primary next hops", coverage.next_hops);
  if (coverage.cut_vertices.empty() && coverage.cut_links.empty()) {
    text += "  No single failure splits the island.\n";
  }
  const auto add_cut = [&](const std::string& what, std::size_t separated) {
    text += "  Losing " + what + " cuts off " + counted(separated, "router") + ".\n";
  };
  for (const Coverage::CutVertex& cut : coverage.cut_vertices) {
    add_cut(labelled(report, cut.node), cut.separated);
  }
  for (const Coverage::CutLink& cut : coverage.cut_links) {
    add_cut((cut.parallel_links == 1 ? "link" : "all " + counted(cut.parallel_links, "link")) +
                " " + report.name(cut.near) + " - " + report.name(cut.far),
            cut.separated);
  }
}

void report_coverage(const IslandReport& report) {
  const Coverage coverage = measure_coverage(report.trees);
  count_items(report, coverage.cut_vertices.size() + coverage.cut_links.size(), "cuts");
  (report.json != nullptr ? describe_coverage : write_coverage)(report, coverage);
}

void report_graph(const IslandReport& report) {
  const NodeLabel label = [&](topology::NodeId id) { return report.names.of(id); };
  const Gadag& gadag = report.trees.gadag();
  count_items(report, gadag.order().size() + gadag.topology().arc_count() / 2, "nodes and links");
  report.text +=
      report.to == topology::kNoNode
          ? gadag_as_dot(gadag, report.island.title() + ": GADAG", label)
          : trees_as_dot(gadag, report.to,
                         report.island.title() + ": trees to " + report.name(report.to), label);
}

}  // namespace

}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int show_mrt_path(Command& command) { return report_islands(command, report_path); }

int show_mrt_coverage(Command& command) { return report_islands(command, report_coverage); }

int show_mrt_graph(Command& command) {
  return report_islands(command, report_graph, Headings::kOmitted);
}

}  // namespace detour::frr::commands
