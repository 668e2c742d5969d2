// SPDX-License-Identifier: GPL-2.0-or-later
// The words and JSON keys for next hops and alternates.
#include "frr/mrt/route_format.hpp"

#include <algorithm>

namespace detour::frr {
namespace {

using mrt::Alternate;
using mrt::Colour;
using mrt::ColourSet;
using mrt::HopIndex;
using mrt::Protection;

constexpr std::size_t kColumnWidth = 20;

// Where either colour will do, the choice is local to this router, and is always blue.
const char* choose(ColourSet colours) {
  return mrt::to_string(includes(colours, Colour::kBlue) ? Colour::kBlue : Colour::kRed);
}

const char* use_of(Alternate alternate) {
  if (alternate.use() != ColourSet::kNone) {
    return choose(alternate.use());
  }
  return alternate.has_parallel_link ? "parallel" : "none";
}

// On a LAN one colour may avoid the LAN while only the other avoids the neighbour.
bool has_other_answer_for_neighbor(Alternate alternate) {
  return alternate.protects() != Protection::kNode && alternate.avoids_neighbor != ColourSet::kNone;
}

}  // namespace

RouteFormat::RouteFormat(const IslandReport& report, const mrt::Routes& routes)
    : report_(report), routes_(routes) {
  if (report.from == report.trees.source()) {
    adjacencies_.emplace(report.island.area(), report.island.level(), report.island.key().topology);
  }
}

std::string RouteFormat::cell(std::string text) {
  text.resize(std::max(text.size() + 1, kColumnWidth), ' ');
  return text;
}

std::string RouteFormat::heading(const char* first_column) {
  return cell(first_column) + cell("Red") + cell("Blue") + cell("Primary") + "Alternate\n";
}

std::string RouteFormat::key(std::uint32_t destination) const {
  std::string key;
  for (const std::span<const HopIndex> hops :
       {routes_.hops(destination, Colour::kRed), routes_.hops(destination, Colour::kBlue),
        routes_.primary_hops(destination)}) {
    key += std::to_string(hops.size()) + ':';
    key.append(reinterpret_cast<const char*>(hops.data()), hops.size_bytes());
  }
  for (const Alternate alternate : routes_.alternates(destination)) {
    key += {static_cast<char>(alternate.avoids_link), static_cast<char>(alternate.avoids_neighbor),
            static_cast<char>(alternate.has_parallel_link)};
  }
  return key;
}

std::string RouteFormat::rows(std::uint32_t destination) const {
  const std::span<const HopIndex> red = routes_.hops(destination, Colour::kRed);
  const std::span<const HopIndex> blue = routes_.hops(destination, Colour::kBlue);
  const std::span<const HopIndex> primaries = routes_.primary_hops(destination);
  const std::size_t count = std::max({red.size(), blue.size(), primaries.size(), std::size_t{1}});
  std::string text;
  for (std::size_t row = 0; row < count; ++row) {
    text += row == 0 ? "" : cell("");
    for (const std::span<const HopIndex> hops : {red, blue, primaries}) {
      text += cell(row < hops.size() ? hop_text(hops[row]) : (row == 0 ? "-" : ""));
    }
    if (row < primaries.size()) {
      text += alternate_text(primaries[row], routes_.alternates(destination)[row]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

void RouteFormat::describe(const Json& object, std::uint32_t destination) const {
  for (const Colour colour : mrt::kColours) {
    const Json list = object.new_array(mrt::to_string(colour));
    for (const HopIndex hop : routes_.hops(destination, colour)) {
      describe_hop(list.append_object(), "neighbor", hop);
    }
  }
  const Json list = object.new_array("alternates");
  auto alternate = routes_.alternates(destination).begin();
  for (const HopIndex primary : routes_.primary_hops(destination)) {
    describe_alternate(list.append_object(), primary, *alternate++);
  }
}

const char* RouteFormat::interface_of(const mrt::NextHop& hop) const {
  const isis_adjacency* adjacency = adjacencies_ ? adjacencies_->find(hop) : nullptr;
  return adjacency != nullptr ? adjacency->circuit->interface->name : nullptr;
}

HopIndex RouteFormat::parallel_hop(HopIndex primary) const {
  const mrt::HopTable& table = routes_.hop_table();
  return table.beside(primary,
                      parallel_link(report_.trees.gadag(), table.source(), table[primary].arc));
}

std::string RouteFormat::hop_text(HopIndex index) const {
  const mrt::NextHop hop = routes_.hop_table().describe(index);
  const std::string neighbor = report_.names.of(hop.neighbor);
  if (const char* interface = interface_of(hop)) {
    return neighbor + " (" + interface + ")";
  }
  return hop.on_lan() ? neighbor + " (LAN " + report_.names.of(hop.lan) + ")" : neighbor;
}

std::string RouteFormat::alternate_text(HopIndex primary, Alternate alternate) const {
  std::string text = use_of(alternate);
  if (alternate.has_parallel_link) {
    text += " " + hop_text(parallel_hop(primary));
  }
  if (alternate.protects() != Protection::kNone) {
    text += std::string(", protects ") + to_string(alternate.protects());
  }
  if (has_other_answer_for_neighbor(alternate)) {
    text += std::string("; ") + choose(alternate.avoids_neighbor) + " if the neighbor fails";
  }
  return text;
}

void RouteFormat::describe_hop(const Json& object, const char* neighbor_key, HopIndex index) const {
  const mrt::NextHop hop = routes_.hop_table().describe(index);
  object.text(neighbor_key, to_string(hop.neighbor));
  if (const char* interface = interface_of(hop)) {
    object.text("interface", interface);
  }
  if (hop.on_lan()) {
    object.text("lan", to_string(hop.lan));
  }
}

void RouteFormat::describe_alternate(const Json& object, HopIndex primary,
                                     Alternate alternate) const {
  describe_hop(object, "primary", primary);
  object.text("use", use_of(alternate)).text("protects", to_string(alternate.protects()));
  if (alternate.use() == ColourSet::kBoth) {
    object.flag("eitherColor", true);
  }
  if (alternate.has_parallel_link) {
    describe_hop(object.new_object("parallel"), "neighbor", parallel_hop(primary));
  }
  if (has_other_answer_for_neighbor(alternate)) {
    object.text("useIfNeighborFails", choose(alternate.avoids_neighbor));
  }
}

}  // namespace detour::frr
