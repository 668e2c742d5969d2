// SPDX-License-Identifier: GPL-2.0-or-later
// The northbound side of frr-isisd-reverse-metric.yang.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "frr/support/northbound.hpp"

namespace detour::frr::reverse_metric {

void add_configuration(YangModel& model);
void add_state(YangModel& model);

// Why the draft dialect cannot use this type, if it cannot.
std::optional<std::string> objection_to_tlv_type(std::uint8_t type);

}  // namespace detour::frr::reverse_metric
