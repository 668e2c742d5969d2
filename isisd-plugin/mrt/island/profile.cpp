// SPDX-License-Identifier: GPL-2.0-or-later
// The rules for LDP MT-IDs within and between MRT profiles.
#include "mrt/island/profile.hpp"

#include <algorithm>

namespace detour::mrt {
namespace {

using wire::Colour;

// From RFC 8320.
constexpr std::uint16_t kRainbowMtId = 3945;
constexpr std::uint16_t kDefaultRedMtId = 3946;
constexpr std::uint16_t kDefaultBlueMtId = 3947;
constexpr std::uint16_t kLastIgpMtId = 5;
constexpr std::uint16_t kWildcardMtId = 65535;

bool is_reserved(std::uint16_t mt_id) {
  return (mt_id >= 1 && mt_id <= kLastIgpMtId) || mt_id == kRainbowMtId || mt_id == kWildcardMtId;
}

ProfileVerdict judge_alone(const wire::MrtProfile& profile) {
  const std::uint16_t red = effective_mt_id(profile, Colour::kRed);
  const std::uint16_t blue = effective_mt_id(profile, Colour::kBlue);
  if (is_reserved(red) || is_reserved(blue)) {
    return {ProfileFault::kReservedMtId, is_reserved(red) ? red : blue};
  }
  if (red == blue && red != 0) {
    return {ProfileFault::kEqualMtIds, red};
  }
  return {};
}

}  // namespace

std::uint16_t effective_mt_id(const wire::MrtProfile& profile, Colour colour) {
  const std::uint16_t stated = colour == Colour::kRed ? profile.red_mt_id : profile.blue_mt_id;
  if (stated != 0 || profile.profile != kDefaultProfile) {
    return stated;
  }
  return colour == Colour::kRed ? kDefaultRedMtId : kDefaultBlueMtId;
}

std::string explain(const ProfileVerdict& verdict) {
  const std::string mt_id = "LDP MT-ID " + std::to_string(verdict.mt_id);
  switch (verdict.fault) {
    case ProfileFault::kReservedMtId:
      return mt_id + " is reserved";
    case ProfileFault::kEqualMtIds:
      return "red and blue both use " + mt_id;
    case ProfileFault::kOverlappingMtIds:
      return mt_id + " overlaps with another profile or topology";
    case ProfileFault::kRepeated:
      return "the profile occurs twice at one level";
    case ProfileFault::kNone:
      break;
  }
  return "valid";
}

std::span<const ProfileVerdict> ProfileJudge::judge(std::span<const wire::MrtProfile> profiles) {
  verdicts_.clear();
  for (const wire::MrtProfile& profile : profiles) {
    verdicts_.push_back(judge_alone(profile));
  }
  if (profiles.size() < 2) {
    return verdicts_;
  }

  claims_.clear();
  for (std::size_t i = 0; i < profiles.size(); ++i) {
    for (const Colour colour : {Colour::kRed, Colour::kBlue}) {
      const std::uint16_t mt_id = effective_mt_id(profiles[i], colour);
      if (mt_id != 0 && verdicts_[i].fault == ProfileFault::kNone) {
        claims_.emplace_back(mt_id, i);
      }
    }
  }
  blame_shared_claims(ProfileFault::kOverlappingMtIds);

  claims_.clear();
  for (std::size_t i = 0; i < profiles.size(); ++i) {
    if (verdicts_[i].fault == ProfileFault::kNone) {
      claims_.emplace_back(std::uint32_t{profiles[i].topology} << 8U | profiles[i].profile, i);
    }
  }
  blame_shared_claims(ProfileFault::kRepeated);
  return verdicts_;
}

void ProfileJudge::blame_shared_claims(ProfileFault fault) {
  std::sort(claims_.begin(), claims_.end());
  for (std::size_t i = 1; i < claims_.size(); ++i) {
    if (claims_[i].first != claims_[i - 1].first) {
      continue;
    }
    const auto mt_id =
        static_cast<std::uint16_t>(fault == ProfileFault::kRepeated ? 0 : claims_[i].first);
    for (const std::size_t claimant : {claims_[i - 1].second, claims_[i].second}) {
      if (verdicts_[claimant].fault == ProfileFault::kNone) {
        verdicts_[claimant] = {fault, mt_id};
      }
    }
  }
}

}  // namespace detour::mrt
