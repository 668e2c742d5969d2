// SPDX-License-Identifier: GPL-2.0-or-later
// The colour addresses of one `router isis`, and those that it refuses.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "mrt/island/colour.hpp"

namespace detour::mrt {

struct OwnAddress {
  Colour colour = Colour::kRed;
  wire::IpAddress address;

  bool operator==(const OwnAddress&) const = default;
};

std::optional<wire::IpAddress> parse_address(const std::string& text);

// A sentence for the operator if the addresses must be refused.
std::optional<std::string> find_refusal(std::span<const OwnAddress> addresses);

}  // namespace detour::mrt
