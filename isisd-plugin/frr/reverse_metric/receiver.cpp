// SPDX-License-Identifier: GPL-2.0-or-later
// An unchanged hello allocates nothing, and gives no news.
#include "frr/reverse_metric/receiver.hpp"

#include <algorithm>

#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

auto find_neighbor(std::vector<Received>& received, const isis_adjacency& adjacency) {
  return std::find_if(received.begin(), received.end(), [&](const Received& one) {
    return one.neighbor == router_id_of(adjacency.sysid);
  });
}

}  // namespace

Receiver::News Receiver::hear(const isis_adjacency& adjacency, wire::ByteView tlvs,
                              wire::ReverseMetricEncoding encoding) {
  auto [value, fault] = wire::find_reverse_metric(tlvs, encoding);
  if (fault) {
    ++malformed_count_;
    last_fault_ = fault;
    reporter_.malformed(router_id_of(adjacency.sysid), *fault, Clock::now());
  }
  if (value && !is_lan(circuit_)) {
    value->whole_lan = false;
  }
  return remember(adjacency, value);
}

Receiver::News Receiver::adjacency_changed(const isis_adjacency& adjacency) {
  auto& received = received_[hello_level(circuit_, adjacency.level)];
  const auto known = find_neighbor(received, adjacency);
  if (known == received.end()) {
    return News::kNone;
  }
  return remember(
      adjacency, adjacency.adj_state == ISIS_ADJ_DOWN ? std::nullopt : std::optional(known->value));
}

Receiver::News Receiver::remember(const isis_adjacency& adjacency,
                                  const std::optional<ReverseMetric>& value) {
  const int level = hello_level(circuit_, adjacency.level);
  auto& received = received_[level];
  const auto known = find_neighbor(received, adjacency);
  const Metric before = known != received.end() ? known->value.metric : 0;
  if (value) {
    const Received latest{router_id_of(adjacency.sysid), wire::read_big_endian(adjacency.snpa),
                          adjacency.adj_state == ISIS_ADJ_UP, *value};
    if (known == received.end()) {
      received.push_back(latest);
    } else if (std::exchange(*known, latest) == latest) {
      return News::kNone;
    }
  } else if (known != received.end()) {
    received.erase(known);
  } else {
    return News::kNone;
  }
  if (debug.on) {
    zlog_debug("ISIS-RM: %s: %s now sends %s", circuit_.interface->name,
               to_string(router_id_of(adjacency.sysid)).c_str(),
               value ? describe(*value).c_str() : "nothing");
  }
  return runs_[level].continues(before, value ? value->metric : 0, Clock::now()) ? News::kStep
                                                                                 : News::kChange;
}

}  // namespace detour::frr::reverse_metric
