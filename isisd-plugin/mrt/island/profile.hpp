// SPDX-License-Identifier: GPL-2.0-or-later
// What each MRT profile means, and which profiles one router can advertise together.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "wire/mrt.hpp"

namespace detour::mrt {

inline constexpr std::uint8_t kDefaultProfile = 0;
inline constexpr std::uint8_t kIpForwardingProfile = 221;

// Any other profile has an island but no known algorithm.
constexpr bool has_trees(std::uint8_t profile) {
  return profile == kDefaultProfile || profile == kIpForwardingProfile;
}

// The LDP MT-ID in force, or 0 if neither the sub-TLV nor the profile names one.
std::uint16_t effective_mt_id(const wire::MrtProfile& profile, wire::Colour colour);

enum class ProfileFault : std::uint8_t {
  kNone,
  kReservedMtId,
  kEqualMtIds,
  kOverlappingMtIds,
  kRepeated,
};

struct ProfileVerdict {
  ProfileFault fault = ProfileFault::kNone;
  std::uint16_t mt_id = 0;  // The one at fault, if any.

  bool operator==(const ProfileVerdict&) const = default;
};

std::string explain(const ProfileVerdict& verdict);

// Applies the same rules to our configuration and to what other routers send. It keeps its
// buffers, so judging a whole database allocates almost nothing.
class ProfileJudge {
 public:
  // One verdict for each profile of one router at one level, valid until the next call.
  std::span<const ProfileVerdict> judge(std::span<const wire::MrtProfile> profiles);

 private:
  void blame_shared_claims(ProfileFault fault);

  std::vector<ProfileVerdict> verdicts_;
  std::vector<std::pair<std::uint32_t, std::size_t>> claims_;  // A value, and who claims it.
};

}  // namespace detour::mrt
