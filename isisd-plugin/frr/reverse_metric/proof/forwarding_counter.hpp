// SPDX-License-Identifier: GPL-2.0-or-later
// Counts the IPv4 and IPv6 packets that the kernel forwards in a VRF's network namespace.
#pragma once

#include <cstdint>

#include "frr/support/descriptor.hpp"

namespace detour::frr::reverse_metric {

// Both throw std::system_error.
class ForwardingCounter {
 public:
  explicit ForwardingCounter(vrf_id_t vrf_id);

  [[nodiscard]] std::uint64_t total() const;

 private:
  Descriptor ipv4_;
  Descriptor ipv6_;  // Closed on a kernel without IPv6.
};

}  // namespace detour::frr::reverse_metric
