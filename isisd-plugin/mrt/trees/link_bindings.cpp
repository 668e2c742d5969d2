// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps every binding that is still right, then gives the free links to the hops that lack one.
#include "mrt/trees/link_bindings.hpp"

#include <algorithm>
#include <span>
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

std::vector<NextHop> all_hops(const Trees& trees) {
  const HopTable& table = trees.next_hops().hop_table();
  std::vector<NextHop> hops;
  for (const HopIndex hop : topology::IndexRange{0, table.size()}) {
    hops.push_back(table.describe(hop));
  }
  return hops;
}

}  // namespace

LinkBindings::LinkBindings(std::vector<NextHop> hops)
    : hops_(std::move(hops)), bound_(hops_.size()) {}

LinkBindings::LinkBindings(const Trees& trees) : LinkBindings(all_hops(trees)) {}

const Link* LinkBindings::find(LinkId id) const {
  const std::size_t index = first_from(links_, id);
  return index < links_.size() && links_[index].id == id ? &links_[index] : nullptr;
}

void LinkBindings::update(std::vector<Link> links, bool holding) {
  links_ = std::move(links);
  std::sort(links_.begin(), links_.end(), [](const Link& a, const Link& b) { return a.id < b.id; });
  std::vector<bool> taken(links_.size());
  std::vector<std::size_t> wanting;
  for (std::size_t hop = 0; hop < hops_.size(); ++hop) {
    const Link* link = bound_[hop] ? find(*bound_[hop]) : nullptr;
    if (link != nullptr && (holding || matches(*link, hops_[hop]))) {
      taken[link - links_.data()] = true;
      continue;
    }
    if (link != nullptr) {
      bound_[hop].reset();
    }
    wanting.push_back(hop);
  }
  for (const std::size_t hop : wanting) {
    const topology::NodeId neighbor = hops_[hop].neighbor;
    for (std::size_t index = first_from(links_, {neighbor});
         index < links_.size() && links_[index].id.neighbor == neighbor; ++index) {
      if (!taken[index] && matches(links_[index], hops_[hop])) {
        taken[index] = true;
        bound_[hop] = links_[index].id;
        break;
      }
    }
  }
}

}  // namespace detour::mrt
