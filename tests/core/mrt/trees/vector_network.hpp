// SPDX-License-Identifier: GPL-2.0-or-later
// The network that one file of test vectors describes.
#pragma once

#include "core/mrt/trees/network.hpp"
#include "core/vector_files.hpp"

namespace detour::mrt::test {

inline Network read_network(json_object* file) {
  using namespace vectors;
  Network network;
  network.root = router(number(field(file, "root")));
  for (json_object* item : items(field(file, "links"))) {
    const auto link = numbers(item);
    network.links.push_back({router(link[0]), router(link[1]), link[2], link[3]});
  }
  for (const std::uint32_t outside : numbers(field(file, "outside"))) {
    network.outside.insert(router(outside));
  }
  for (json_object* item : items(field(file, "prefixes"))) {
    const auto prefix = numbers(item);
    network.prefixes.push_back({numbered_prefix(prefix[0]), prefix[2], router(prefix[1])});
  }
  return network;
}

}  // namespace detour::mrt::test
