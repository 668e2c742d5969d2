// SPDX-License-Identifier: GPL-2.0-or-later
// zebra's routing tables by their places, and a walk over them that can pause.
#pragma once

#include <functional>
#include <optional>
#include <tuple>
#include <vector>

#include "daemon/zebra.hpp"

namespace detour::standby {

struct Place : detour_place {
  // Nothing unless it is a table of unicast routes.
  static std::optional<Place> of(route_table& rib);

  [[nodiscard]] auto key() const { return std::tie(namespace_id, vrf_id, table_id, ipv6); }
  bool operator<(const Place& other) const { return key() < other.key(); }
};

class Walk {
 public:
  Walk() = default;
  explicit Walk(std::vector<Place> places) : places_(std::move(places)) {}

  [[nodiscard]] bool is_over() const { return places_.empty(); }
  // Visits some prefixes of one table, or fewer if `visit` returns false.
  void advance(const std::function<bool(route_node&)>& visit);

 private:
  std::vector<Place> places_;
  std::optional<prefix> reached_;  // In the last of them.
};

}  // namespace detour::standby
