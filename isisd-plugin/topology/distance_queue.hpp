// SPDX-License-Identifier: GPL-2.0-or-later
// The priority queue of a shortest-path search.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "topology/topology.hpp"

namespace detour::topology {

// A radix heap: no distance pushed may be less than the last one popped. Entries are filed by the
// highest bit in which they differ from that one, which spares a binary heap's comparisons.
class DistanceQueue {
 public:
  struct Entry {
    std::uint64_t distance;
    NodeIndex node;
  };

  [[nodiscard]] bool empty() const { return occupied_ == 0; }

  // Distances stay below 2^63.
  void push(std::uint64_t distance, NodeIndex node) {
    const auto bucket = static_cast<unsigned>(std::bit_width(distance ^ nearest_));
    buckets_[bucket].push_back({distance, node});
    occupied_ |= std::uint64_t{1} << bucket;
  }

  Entry pop() {
    if (buckets_[0].empty()) {
      advance();
    }
    const Entry entry = buckets_[0].back();
    buckets_[0].pop_back();
    if (buckets_[0].empty()) {
      occupied_ &= occupied_ - 1;
    }
    return entry;
  }

 private:
  void advance() {
    std::vector<Entry>& bucket = buckets_[static_cast<unsigned>(std::countr_zero(occupied_))];
    occupied_ &= occupied_ - 1;
    nearest_ = std::numeric_limits<std::uint64_t>::max();
    for (const Entry& entry : bucket) {
      nearest_ = std::min(nearest_, entry.distance);
    }
    for (const Entry& entry : bucket) {
      push(entry.distance, entry.node);  // Always into a lower bucket.
    }
    bucket.clear();
  }

  std::array<std::vector<Entry>, 64> buckets_;
  std::uint64_t occupied_ = 0;
  std::uint64_t nearest_ = 0;
};

}  // namespace detour::topology
