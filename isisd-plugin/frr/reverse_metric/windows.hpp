// SPDX-License-Identifier: GPL-2.0-or-later
// When each timed drain ends. It is kept by name, since isisd frees a circuit or an instance that
// is unconfigured for a moment, and the drain must last its time.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "common/clock.hpp"

namespace detour::frr::reverse_metric {

class Windows {
 public:
  // The VRF, and the interface's or the instance's name.
  using Place = std::pair<std::string, std::string>;

  static Windows& of_links() {
    static Windows windows;
    return windows;
  }
  static Windows& of_routers() {
    static Windows windows;
    return windows;
  }

  void open(const Place& place, Time end) {
    std::erase_if(ends_, [](const auto& window) { return window.second <= Clock::now(); });
    ends_[place] = end;
  }

  // Those that match what is given. True if there was any.
  bool close(const std::optional<std::string>& vrf, const std::optional<std::string>& name) {
    return std::erase_if(ends_, [&](const auto& window) {
             const Place& place = window.first;
             return place.first == vrf.value_or(place.first) &&
                    place.second == name.value_or(place.second);
           }) != 0;
  }

  [[nodiscard]] std::optional<Time> end(const Place& place) const {
    const auto found = ends_.find(place);
    return found != ends_.end() ? std::optional(found->second) : std::nullopt;
  }

 private:
  std::map<Place, Time> ends_;
};

}  // namespace detour::frr::reverse_metric
