// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT configuration of one `router isis`, and the combinations that it refuses.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mrt/island/convergence.hpp"
#include "wire/mrt.hpp"

namespace detour::mrt {

inline constexpr int kBothLevels = 3;

struct ProfileConfig {
  wire::MrtProfile values;
  int levels = kBothLevels;  // 1, 2, or both bits.

  bool operator==(const ProfileConfig&) const = default;
};

struct Config {
  std::vector<ProfileConfig> profiles;
  std::optional<std::uint8_t> convergence_ms;  // Measured if not set.
  ConvergenceBounds bounds;
  wire::MrtCodePoints code_points;
  bool fast_reroute = false;

  // Ordered by topology and profile, so that the LSP does not depend on the order of commands.
  [[nodiscard]] std::vector<wire::MrtProfile> profiles_at(int level) const;

  bool operator==(const Config&) const = default;
};

// A sentence for the operator if `config` must be refused.
std::optional<std::string> find_conflict(const Config& config);

}  // namespace detour::mrt
