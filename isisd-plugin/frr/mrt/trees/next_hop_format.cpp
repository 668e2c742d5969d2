// SPDX-License-Identifier: GPL-2.0-or-later
// The words and JSON keys for next hops and alternates.
#include "frr/mrt/trees/next_hop_format.hpp"

#include <algorithm>

namespace detour::frr::mrt {
namespace {

constexpr std::size_t kColumnWidth = 20;

// Where either colour will do, the choice is local to this router, and is always blue.
const char* choose(ColourSet colours) {
  return to_string(includes(colours, Colour::kBlue) ? Colour::kBlue : Colour::kRed);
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

NextHopFormat::NextHopFormat(const IslandReport& report, const NextHops& answers)
    : report_(report), next_hops_(answers) {
  if (report.from == report.trees.source()) {
    bindings_ = &bindings_of(report.island);
  }
}

std::string NextHopFormat::cell(std::string text) {
  text.resize(std::max(text.size() + 1, kColumnWidth), ' ');
  return text;
}

std::string NextHopFormat::heading(const char* first_column) {
  return cell(first_column) + cell("Red") + cell("Blue") + cell("Primary") + "Alternate\n";
}

std::string NextHopFormat::key(std::uint32_t destination) const {
  std::string key;
  for (const std::span<const HopIndex> hops :
       {next_hops_.hops(destination, Colour::kRed), next_hops_.hops(destination, Colour::kBlue),
        next_hops_.primary_hops(destination)}) {
    key += std::to_string(hops.size()) + ':';
    key.append(reinterpret_cast<const char*>(hops.data()), hops.size_bytes());
  }
  for (const Alternate alternate : next_hops_.alternates(destination)) {
    key += {static_cast<char>(alternate.avoids_link), static_cast<char>(alternate.avoids_neighbor),
            static_cast<char>(alternate.has_parallel_link)};
  }
  return key;
}

std::string NextHopFormat::rows(std::uint32_t destination) const {
  const std::span<const HopIndex> red = next_hops_.hops(destination, Colour::kRed);
  const std::span<const HopIndex> blue = next_hops_.hops(destination, Colour::kBlue);
  const std::span<const HopIndex> primaries = next_hops_.primary_hops(destination);
  const std::size_t count = std::max({red.size(), blue.size(), primaries.size(), std::size_t{1}});
  std::string text;
  for (std::size_t row = 0; row < count; ++row) {
    text += row == 0 ? "" : cell("");
    for (const std::span<const HopIndex> hops : {red, blue, primaries}) {
      text += cell(row < hops.size() ? hop_text(hops[row]) : (row == 0 ? "-" : ""));
    }
    if (row < primaries.size()) {
      text += alternate_text(primaries[row], next_hops_.alternates(destination)[row]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

void NextHopFormat::describe(const Json& object, std::uint32_t destination) const {
  for (const Colour colour : kColours) {
    const Json list = object.new_array(to_string(colour));
    for (const HopIndex hop : next_hops_.hops(destination, colour)) {
      describe_hop(list.append_object(), "neighbor", hop);
    }
  }
  const Json list = object.new_array("alternates");
  auto alternate = next_hops_.alternates(destination).begin();
  for (const HopIndex primary : next_hops_.primary_hops(destination)) {
    describe_alternate(list.append_object(), primary, *alternate++);
  }
}

const char* NextHopFormat::interface_of(HopIndex index) const {
  const auto link = bindings_ != nullptr ? (*bindings_)[index] : std::nullopt;
  return link && bindings_->find(*link) != nullptr
             ? ifindex2ifname(link->interface, report_.island.area().isis->vrf_id)
             : nullptr;
}

HopIndex NextHopFormat::parallel_hop(HopIndex primary) const {
  const HopTable& table = next_hops_.hop_table();
  return table.beside(primary,
                      parallel_link(report_.trees.gadag(), table.source(), table[primary].arc));
}

std::string NextHopFormat::hop_text(HopIndex index) const {
  const NextHop hop = next_hops_.hop_table().describe(index);
  const std::string neighbor = report_.names.of(hop.neighbor);
  if (const char* interface = interface_of(index)) {
    return neighbor + " (" + interface + ")";
  }
  return hop.on_lan() ? neighbor + " (LAN " + report_.names.of(hop.lan) + ")" : neighbor;
}

std::string NextHopFormat::alternate_text(HopIndex primary, Alternate alternate) const {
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

void NextHopFormat::describe_hop(const Json& object, const char* neighbor_key,
                                 HopIndex index) const {
  const NextHop hop = next_hops_.hop_table().describe(index);
  object.text(neighbor_key, to_string(hop.neighbor));
  if (const char* interface = interface_of(index)) {
    object.text("interface", interface);
  }
  if (hop.on_lan()) {
    object.text("lan", to_string(hop.lan));
  }
}

void NextHopFormat::describe_alternate(const Json& object, HopIndex primary,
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

}  // namespace detour::frr::mrt
