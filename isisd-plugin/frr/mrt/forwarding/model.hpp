// SPDX-License-Identifier: GPL-2.0-or-later
// The northbound side of frr-isisd-mrt-forwarding.yang.
#pragma once

#include <string>
#include <vector>

#include "frr/mrt/island/model.hpp"
#include "mrt/forwarding/own_addresses.hpp"

namespace detour::frr::mrt {

void add_forwarding_configuration(YangModel& model);
void add_forwarding_state(YangModel& model);

// Below an instance.
inline constexpr const char* kAddressesPath =
    "frr-isisd-mrt:mrt/frr-isisd-mrt-forwarding:addresses";
std::string leaf_name(Colour colour, bool ipv6);
// From that container; none if it is null.
std::vector<OwnAddress> read_addresses(const lyd_node* container);

}  // namespace detour::frr::mrt
