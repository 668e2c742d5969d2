// SPDX-License-Identifier: GPL-2.0-or-later
// Counts the packets that cross a link in one direction.
#pragma once

#include <cstdint>
#include <vector>

#include "frr/reverse_metric/proof/packet_filter.hpp"
#include "frr/support/descriptor.hpp"

namespace detour::frr::reverse_metric {

// The kernel filters and counts, and no packet is ever read. Both throw std::system_error.
class PacketCounter {
 public:
  PacketCounter(const isis_circuit& circuit, bool outbound);

  // It also follows changes of the link's addresses.
  std::uint64_t total();

 private:
  void update_filter();

  const isis_circuit& circuit_;
  std::uint32_t packet_type_;
  Descriptor socket_;
  std::vector<sock_filter> filter_;
  std::uint64_t total_ = 0;
};

}  // namespace detour::frr::reverse_metric
