// SPDX-License-Identifier: GPL-2.0-or-later
// Whether colour routes need a link or this router, for those who want to take it out of service.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "topology/node_id.hpp"

struct isis_area;
struct isis_circuit;

namespace detour::frr::mrt {

// Made as a drain starts, to remember which neighbours were in the islands then.
class ColourUse {
 public:
  // A null circuit stands for the whole router.
  ColourUse(isis_area& area, const isis_circuit* circuit);

  // Some router may still have its old routes, or is about to change them.
  [[nodiscard]] bool is_moving() const;
  [[nodiscard]] bool is_in_trees() const;
  // Two routers that the drain has put in different islands.
  [[nodiscard]] std::optional<std::pair<topology::NodeId, topology::NodeId>> find_split() const;

 private:
  isis_area& area_;
  const isis_circuit* circuit_;
  // By level and topology.
  std::map<std::pair<int, std::uint16_t>, std::set<topology::NodeId>> joined_;
};

}  // namespace detour::frr::mrt
