// SPDX-License-Identifier: GPL-2.0-or-later
// The kernel's settings that spoil forwarding on the trees, and that zebra does not report.
#pragma once

#include <string>
#include <vector>

#include "frr/frr.hpp"
#include "wire/mrt.hpp"

namespace detour::frr::mrt {

// The instance's IPv4 links on which rp_filter is strict, or else loose.
std::vector<std::string> links_with_rp_filter(const isis_area& area, bool only_strict = false);

// Whether the kernel may choose this IPv6 address as the source of ordinary packets: it is not
// deprecated, and some IS-IS link has no global address to come first.
bool may_be_source(const isis& vrf, const wire::IpAddress& address);

bool has_rp_filter_everywhere(const isis& vrf);
// Whether the kernel forwards an IPv4 packet that comes in on lo from another router's address.
bool forwards_from_loopback(const isis& vrf);

}  // namespace detour::frr::mrt
