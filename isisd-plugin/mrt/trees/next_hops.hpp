// SPDX-License-Identifier: GPL-2.0-or-later
// One router's red and blue next hops and alternates, for a list of destinations of any kind.
#pragma once

#include <span>
#include <vector>

#include "mrt/trees/alternate.hpp"
#include "mrt/trees/hop_table.hpp"
#include "mrt/trees/primary.hpp"
#include "mrt/trees/viewpoint.hpp"

namespace detour::mrt {

// Routers and named proxy-nodes differ only in these answers.
class Destinations {
 public:
  Destinations() = default;
  Destinations(const Destinations&) = delete;
  Destinations(Destinations&&) = delete;
  Destinations& operator=(const Destinations&) = delete;
  Destinations& operator=(Destinations&&) = delete;
  virtual ~Destinations() = default;

  [[nodiscard]] virtual std::uint32_t size() const = 0;
  [[nodiscard]] virtual ColourHops hops(const Viewpoint& view, std::uint32_t index) const = 0;
  // The colours known to avoid the node `failed`.
  [[nodiscard]] virtual ColourSet avoiding(const Viewpoint& view, std::uint32_t index,
                                           topology::NodeIndex failed) const = 0;
  [[nodiscard]] virtual HopSets::Id primary_hops(std::uint32_t index,
                                                 std::span<const Primary> primaries,
                                                 HopSets& sets) const = 0;
  // For each colour that leaves the island at the source itself, the next hops that it leaves by.
  [[nodiscard]] virtual ColourHops exits(std::uint32_t index, const HopTable& table,
                                         HopSets& sets) const = 0;
};

// By node index.
class IslandRouters : public Destinations {
 public:
  explicit IslandRouters(const Gadag& gadag) : gadag_(gadag) {}

  [[nodiscard]] std::uint32_t size() const override { return gadag_.topology().node_count(); }
  [[nodiscard]] ColourHops hops(const Viewpoint& view, topology::NodeIndex node) const override {
    return is_destination(node) ? view[node].hops : ColourHops{};
  }
  [[nodiscard]] ColourSet avoiding(const Viewpoint& view, topology::NodeIndex node,
                                   topology::NodeIndex failed) const override {
    return view.avoiding(node, failed);
  }
  [[nodiscard]] HopSets::Id primary_hops(topology::NodeIndex node,
                                         std::span<const Primary> primaries,
                                         HopSets& /*sets*/) const override {
    return is_destination(node) ? primaries[node].hops : HopSets::kEmpty;
  }
  [[nodiscard]] ColourHops exits(topology::NodeIndex /*node*/, const HopTable& /*table*/,
                                 HopSets& /*sets*/) const override {
    return {};
  }

 protected:
  [[nodiscard]] bool is_destination(topology::NodeIndex node) const {
    return gadag_.contains(node) && !gadag_.topology().is_pseudonode(node);
  }

 private:
  const Gadag& gadag_;
};

class NextHops {
 public:
  // The GADAG holds the source. Throws TooLarge.
  NextHops(const Gadag& gadag, topology::NodeIndex source, topology::MaxMetric max_metric,
           const Destinations& destinations);

  [[nodiscard]] const HopTable& hop_table() const { return table_; }
  [[nodiscard]] std::span<const HopIndex> hops(std::uint32_t destination, Colour colour) const {
    return sets_.members(answers_[destination].hops[colour]);
  }
  [[nodiscard]] std::span<const HopIndex> primary_hops(std::uint32_t destination) const {
    return sets_.members(answers_[destination].primary);
  }
  // One for each of primary_hops().
  [[nodiscard]] std::span<const Alternate> alternates(std::uint32_t destination) const {
    return std::span(alternates_)
        .subspan(answers_[destination].first_alternate, primary_hops(destination).size());
  }

 private:
  class Computation;

  struct Answer {
    ColourHops hops;
    HopSets::Id primary = HopSets::kEmpty;
    std::uint32_t first_alternate = 0;
  };

  HopTable table_;
  HopSets sets_;
  std::vector<Answer> answers_;
  std::vector<Alternate> alternates_;
};

}  // namespace detour::mrt
