// SPDX-License-Identifier: GPL-2.0-or-later
// One destination's next hops and alternates, as table rows or as JSON.
#pragma once

#include <string>

#include "frr/mrt/trees/bindings.hpp"
#include "frr/mrt/trees/report.hpp"

namespace detour::frr::mrt {

class NextHopFormat {
 public:
  NextHopFormat(const IslandReport& report, const NextHops& answers);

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
  [[nodiscard]] const char* interface_of(HopIndex index) const;
  [[nodiscard]] HopIndex parallel_hop(HopIndex primary) const;
  [[nodiscard]] std::string hop_text(HopIndex index) const;
  [[nodiscard]] std::string alternate_text(HopIndex primary, Alternate alternate) const;
  void describe_hop(const Json& object, const char* neighbor_key, HopIndex index) const;
  void describe_alternate(const Json& object, HopIndex primary, Alternate alternate) const;

  const IslandReport& report_;
  const NextHops& next_hops_;
  const LinkBindings* bindings_ = nullptr;  // Only for this router's own view.
};

}  // namespace detour::frr::mrt
