// SPDX-License-Identifier: GPL-2.0-or-later
// For each router of the island and each of this router's next hops, the colours that reach the one
// without the other. A tunnel follows its end's own tree, not that of the prefix behind it.
#pragma once

#include <memory>

#include "mrt/trees/trees.hpp"

namespace detour::fast_reroute {

using namespace mrt;

class Avoidance {
 public:
  // Throws TooLarge.
  explicit Avoidance(std::shared_ptr<const Trees> trees);

  [[nodiscard]] const Trees& trees() const { return *trees_; }
  [[nodiscard]] Alternate toward(topology::NodeIndex router, HopIndex hop) const;

 private:
  std::shared_ptr<const Trees> trees_;
  NextHops answers_;
};

}  // namespace detour::fast_reroute
