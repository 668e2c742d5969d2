// SPDX-License-Identifier: GPL-2.0-or-later
// The words for MRT's values, the same in commands, JSON and YANG.
#pragma once

#include <cstdint>
#include <string>

#include "wire/mrt.hpp"

namespace detour::mrt {

const char* name_of(wire::MrtSubTlv sub_tlv);
std::string to_string(const wire::IpAddress& address);
std::string router_id_text(std::uint32_t router_id);

// "profile 221 in topology 0"
std::string describe_profile(std::uint8_t profile, std::uint16_t topology);

}  // namespace detour::mrt
