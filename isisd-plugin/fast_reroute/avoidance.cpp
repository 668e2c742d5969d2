// SPDX-License-Identifier: GPL-2.0-or-later
// Asks for the alternates of every next hop, as if each were a primary one for every router.
#include "fast_reroute/avoidance.hpp"

#include <numeric>
#include <utility>

namespace detour::fast_reroute {
namespace {

class OverEveryHop final : public IslandRouters {
 public:
  explicit OverEveryHop(const Trees& trees)
      : IslandRouters(trees.gadag()), hops_(trees.next_hops().hop_table().size()) {
    std::iota(hops_.begin(), hops_.end(), 0);
  }

  [[nodiscard]] HopSets::Id primary_hops(topology::NodeIndex node,
                                         std::span<const Primary> /*primaries*/,
                                         HopSets& sets) const override {
    if (all_ == HopSets::kEmpty) {
      all_ = sets.add(hops_);
    }
    return is_destination(node) ? all_ : HopSets::kEmpty;
  }

 private:
  std::vector<HopIndex> hops_;
  mutable HopSets::Id all_ = HopSets::kEmpty;
};

}  // namespace

Avoidance::Avoidance(std::shared_ptr<const Trees> trees)
    : trees_(std::move(trees)),
      answers_(trees_->gadag(), trees_->source(), trees_->max_metric(), OverEveryHop(*trees_)) {}

Alternate Avoidance::toward(topology::NodeIndex router, HopIndex hop) const {
  const std::span<const Alternate> all = answers_.alternates(router);
  return hop < all.size() ? all[hop] : Alternate{};
}

}  // namespace detour::fast_reroute
