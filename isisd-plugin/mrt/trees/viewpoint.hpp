// SPDX-License-Identifier: GPL-2.0-or-later
// The GADAG as one node sees it: red and blue next hops, order proxies, and which colour avoids a
// given node (RFC 7811, sections 5.7 and 5.8).
#pragma once

#include <vector>

#include "mrt/island/colour.hpp"
#include "mrt/trees/gadag.hpp"
#include "mrt/trees/hop_table.hpp"

namespace detour::mrt {

using ColourHops = PerColour<HopSets::Id>;

class Viewpoint {
 public:
  struct Sight {
    ColourHops hops;
    // The node itself if it shares a block with the source, else the cut-vertex on the way to it.
    topology::NodeIndex order_proxy = topology::kNoNode;
    bool higher = false;
    bool lower = false;
  };

  // The source may be a pseudonode. Its arcs are numbered from `first_hop`.
  Viewpoint(const Gadag& gadag, topology::NodeIndex source, HopIndex first_hop, HopSets& sets);

  [[nodiscard]] const Gadag& gadag() const { return *gadag_; }
  [[nodiscard]] topology::NodeIndex source() const { return source_; }
  [[nodiscard]] const Sight& operator[](topology::NodeIndex node) const { return sights_[node]; }

  // The colours whose paths to `destination` are known to avoid `failed`, which may be any node of
  // the topology.
  [[nodiscard]] ColourSet avoiding(topology::NodeIndex destination,
                                   topology::NodeIndex failed) const;

 private:
  void search(Direction direction, HopIndex first_hop, HopSets& sets);
  void complete();
  [[nodiscard]] ColourSet avoiding_in_block(topology::NodeIndex destination,
                                            topology::NodeIndex failed) const;

  const Gadag* gadag_;
  topology::NodeIndex source_;
  std::vector<Sight> sights_;
};

}  // namespace detour::mrt
