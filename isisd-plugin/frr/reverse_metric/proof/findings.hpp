// SPDX-License-Identifier: GPL-2.0-or-later
// What stands between a link, or a router, and `drained`. Doubt counts as use.
//
//   link, router            all the evidence for each
//   database, ways_round    what the LSPs show, checked against our own adjacencies
//   kernel                  our own routes
//   watcher                 what is measured while there is a drain, with these:
//   packet_counter, forwarding_counter, echo
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "reverse_metric/drain.hpp"

namespace detour::frr::reverse_metric {

class Findings {
 public:
  void outbound(std::string why) {
    usage_.outbound = true;
    note(std::move(why));
  }
  void inbound(std::string why) {
    usage_.inbound = true;
    note(std::move(why));
  }
  void both_ways(std::string why) {
    usage_.outbound = true;
    inbound(std::move(why));
  }
  // It changes no state.
  void note(std::string text) {
    if (std::find(advice_.begin(), advice_.end(), text) == advice_.end()) {
      advice_.push_back(std::move(text));
    }
  }

  [[nodiscard]] bool has_outbound() const { return usage_.outbound; }
  [[nodiscard]] bool has_any() const { return usage_.outbound || usage_.inbound; }
  [[nodiscard]] auto state() const { return state_of(usage_); }
  [[nodiscard]] const std::vector<std::string>& advice() const { return advice_; }

 private:
  detour::reverse_metric::Usage usage_;
  std::vector<std::string> advice_;
};

}  // namespace detour::frr::reverse_metric
