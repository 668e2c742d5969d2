// SPDX-License-Identifier: GPL-2.0-or-later
// A received MRT sub-TLV that counts for nothing, and why.
#pragma once

#include <cstdint>
#include <string>
#include <variant>

#include "mrt/island/profile.hpp"
#include "wire/mrt.hpp"

namespace detour::mrt {

struct WithoutMBit {
  wire::MrtSubTlv sub_tlv = wire::MrtSubTlv::kProfile;
  std::uint16_t topology = 0;
};

struct BadProfile {
  wire::MrtProfile profile;
  ProfileVerdict verdict;
};

struct BadAddress {
  enum class Fault : std::uint8_t { kUnusable, kSeveralOfOneColour, kBothColours };

  wire::ColourAddress address;
  Fault fault = Fault::kUnusable;
};

using Ignored = std::variant<wire::MrtReject, WithoutMBit, BadProfile, BadAddress>;

wire::MrtSubTlv sub_tlv_of(const Ignored& ignored);
std::string explain(const Ignored& ignored);

}  // namespace detour::mrt
