// SPDX-License-Identifier: GPL-2.0-or-later
// One destination's next hops and alternates, as table rows or as JSON.
#pragma once

#include <optional>
#include <string>

#include "frr/mrt/adjacencies.hpp"
#include "frr/mrt/trees_report.hpp"

namespace detour::frr {

class RouteFormat {
 public:
  RouteFormat(const IslandReport& report, const mrt::Routes& routes);

  // Pads `text` to a column's width.
  static std::string cell(std::string text);
  static std::string heading(const char* first_column);

  // Destinations with equal keys have equal rows and equal JSON.
  [[nodiscard]] std::string key(std::uint32_t destination) const;
  // The first row lacks its first cell, which names the destination.
  [[nodiscard]] std::string rows(std::uint32_t destination) const;
  // Adds "red", "blue" and "alternates".
  void describe(const Json& object, std::uint32_t destination) const;

 private:
  [[nodiscard]] const char* interface_of(const mrt::NextHop& hop) const;
  [[nodiscard]] mrt::HopIndex parallel_hop(mrt::HopIndex primary) const;
  [[nodiscard]] std::string hop_text(mrt::HopIndex index) const;
  [[nodiscard]] std::string alternate_text(mrt::HopIndex primary, mrt::Alternate alternate) const;
  void describe_hop(const Json& object, const char* neighbor_key, mrt::HopIndex index) const;
  void describe_alternate(const Json& object, mrt::HopIndex primary,
                          mrt::Alternate alternate) const;

  const IslandReport& report_;
  const mrt::Routes& routes_;
  std::optional<Adjacencies> adjacencies_;  // Only for this router's own view.
};

}  // namespace detour::frr
