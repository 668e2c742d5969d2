// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps every binding that is still right, then gives the free links to the hops that lack one.
#include "mrt/link_bindings.hpp"

#include <algorithm>
#include <utility>

namespace detour::mrt {
namespace {

std::size_t first_from(std::span<const Link> links, LinkId id) {
  const auto is_before = [](const Link& link, LinkId wanted) { return link.id < wanted; };
  return std::lower_bound(links.begin(), links.end(), id, is_before) - links.begin();
}

bool matches(const Link& link, const NextHop& hop) {
  return link.lan == hop.lan && link.metric == hop.metric;
}

}  // namespace

const Link* find_link(std::span<const Link> links, LinkId id) {
  const std::size_t index = first_from(links, id);
  return index < links.size() && links[index].id == id ? &links[index] : nullptr;
}

LinkBindings::LinkBindings(std::vector<NextHop> hops)
    : hops_(std::move(hops)), bound_(hops_.size()) {}

void LinkBindings::update(std::span<const Link> links, bool holding) {
  std::vector<bool> taken(links.size());
  std::vector<std::size_t> wanting;
  for (std::size_t hop = 0; hop < hops_.size(); ++hop) {
    const Link* link = bound_[hop] ? find_link(links, *bound_[hop]) : nullptr;
    if (link != nullptr && (holding || matches(*link, hops_[hop]))) {
      taken[link - links.data()] = true;
      continue;
    }
    if (link != nullptr) {
      bound_[hop].reset();
    }
    wanting.push_back(hop);
  }
  for (const std::size_t hop : wanting) {
    const topology::NodeId neighbor = hops_[hop].neighbor;
    for (std::size_t index = first_from(links, {neighbor});
         index < links.size() && links[index].id.neighbor == neighbor; ++index) {
      if (!taken[index] && matches(links[index], hops_[hop])) {
        taken[index] = true;
        bound_[hop] = links[index].id;
        break;
      }
    }
  }
}

}  // namespace detour::mrt
