// SPDX-License-Identifier: GPL-2.0-or-later
// This router's own colour addresses: what goes into its LSPs, and what the operator should mend.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "frr/mrt/island/common.hpp"
#include "mrt/forwarding/own_addresses.hpp"
#include "mrt/island/island.hpp"

struct isis_area;
struct isis_tlvs;

namespace detour::frr::mrt {

void set_colour_addresses(isis_area& area, std::vector<OwnAddress> addresses);
void forget_colour_addresses(const isis_area& area);
std::vector<OwnAddress> colour_addresses(const isis_area& area);

// While our LSP is built: into the colour address sub-TLVs, and out of IP reachability.
void add_own_colour_addresses(isis_area& area, int level, IslandKey island,
                              wire::MrtCapabilities& into);
void withhold_colour_addresses(isis_area* area, int level, isis_tlvs* tlvs, std::size_t space);

// What an instance offers its addresses.
struct AddressSetting {
  std::string vrf;
  std::uint16_t ipv6_topology = 0;
  std::vector<wire::MrtProfile> profiles = {};
};

AddressSetting address_setting(isis_area& area);

struct AddressWarning {
  const char* name;  // For JSON.
  std::string text;
};

std::vector<AddressWarning> find_warnings(const OwnAddress& own, const AddressSetting& setting);

}  // namespace detour::frr::mrt
