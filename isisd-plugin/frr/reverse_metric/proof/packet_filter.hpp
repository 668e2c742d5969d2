// SPDX-License-Identifier: GPL-2.0-or-later
// The socket filter that tells the packets that an unplugged link would lose from its own chatter.
#pragma once

#include <linux/filter.h>

#include <cstdint>
#include <vector>

struct isis_circuit;

namespace detour::frr::reverse_metric {

// It passes IP and MPLS packets of one PACKET_* type, but none that is link-local, multicast, or to
// or from a router's own address on the link.
std::vector<sock_filter> packet_filter(const isis_circuit& circuit, std::uint32_t packet_type);

}  // namespace detour::frr::reverse_metric
