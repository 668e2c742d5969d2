// SPDX-License-Identifier: GPL-2.0-or-later
// Checks an MRT configuration as a whole.
#include "mrt/island/config.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "mrt/island/names.hpp"
#include "mrt/island/profile.hpp"

namespace detour::mrt {
namespace {

using Conflict = std::optional<std::string>;

// Segment Routing's and Flexible Algorithm's: any isisd would read our values as theirs.
constexpr std::array<std::uint8_t, 6> kTypesThatIsisdReads = {2, 19, 22, 23, 25, 26};

bool same_island(const wire::MrtProfile& a, const wire::MrtProfile& b) {
  return a.topology == b.topology && a.profile == b.profile;
}

Conflict find_profile_conflict(const Config& config, int level) {
  const std::vector<wire::MrtProfile> profiles = config.profiles_at(level);
  const auto repeated = std::adjacent_find(profiles.begin(), profiles.end(), same_island);
  if (repeated != profiles.end()) {
    return describe_profile(repeated->profile, repeated->topology) +
           " is already configured for level-" + std::to_string(level) + "; remove that line first";
  }
  ProfileJudge judge;
  const auto verdicts = judge.judge(profiles);
  for (std::size_t i = profiles.size(); i-- > 0;) {
    if (verdicts[i].fault != ProfileFault::kNone) {
      return describe_profile(profiles[i].profile, profiles[i].topology) + ": " +
             explain(verdicts[i]) + "; choose others with red-mt-id and blue-mt-id";
    }
  }
  return std::nullopt;
}

Conflict find_code_point_conflict(const Config& config, wire::MrtSubTlv sub_tlv) {
  const wire::MrtCodePoints& code_points = config.code_points;
  const std::uint8_t type = code_points.type_of(sub_tlv);
  const std::string subject = "code point " + std::to_string(type);
  if (std::find(kTypesThatIsisdReads.begin(), kTypesThatIsisdReads.end(), type) !=
      kTypesThatIsisdReads.end()) {
    return subject + " is a Router Capability sub-TLV that isisd itself reads";
  }
  // Another's default is refused even while it is free, so that the lines of a saved
  // configuration can be loaded, and removed, in any order. Older ones may have taken the tunnel's.
  if (const auto owner = wire::MrtCodePoints().find(type);
      owner && owner != sub_tlv && owner != wire::MrtSubTlv::kTunnel) {
    return subject + " is kept for the " + name_of(*owner) + " sub-TLV";
  }
  if (const auto owner = code_points.find(type); owner && owner != sub_tlv) {
    if (type == wire::MrtCodePoints().type_of(sub_tlv)) {
      return config.fast_reroute
                 ? Conflict(
                       subject + " serves the " + name_of(*owner) +
                       " sub-TLV, so fast reroute needs another: set \"mrt code-point tunnel\"")
                 : std::nullopt;
    }
    return subject + " cannot serve both the " + name_of(*owner) + " and the " + name_of(sub_tlv) +
           " sub-TLV";
  }
  return std::nullopt;
}

}  // namespace

std::vector<wire::MrtProfile> Config::profiles_at(int level) const {
  std::vector<wire::MrtProfile> result;
  for (const ProfileConfig& profile : profiles) {
    if ((profile.levels & level) != 0) {
      result.push_back(profile.values);
    }
  }
  std::sort(result.begin(), result.end(), [](const auto& a, const auto& b) {
    return std::tie(a.topology, a.profile) < std::tie(b.topology, b.profile);
  });
  return result;
}

Conflict find_conflict(const Config& config) {
  for (const int level : {1, 2}) {
    if (Conflict conflict = find_profile_conflict(config, level)) {
      return conflict;
    }
  }
  for (const wire::MrtSubTlv sub_tlv : wire::kMrtSubTlvs) {
    if (Conflict conflict = find_code_point_conflict(config, sub_tlv)) {
      return conflict;
    }
  }
  if (config.bounds.minimum > config.bounds.maximum) {
    return "the lower convergence bound is above the upper one";
  }
  return std::nullopt;
}

}  // namespace detour::mrt
