// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT configurations that are refused, and the cause given.
#include "mrt/island/config.hpp"

#include <gtest/gtest.h>

namespace detour::mrt {
namespace {

std::string conflict_of(const std::vector<ProfileConfig>& profiles) {
  Config config;
  config.profiles = profiles;
  return find_conflict(config).value_or("");
}

std::string conflict_of_types(std::uint8_t profile, std::uint8_t convergence) {
  Config config;
  config.code_points.set(wire::MrtSubTlv::kProfile, profile);
  config.code_points.set(wire::MrtSubTlv::kConvergence, convergence);
  return find_conflict(config).value_or("");
}

bool mentions(const std::string& text, const char* part) {
  return text.find(part) != std::string::npos;
}

TEST(MrtConfig, ExactlyTheReservedMtIdsAreRefused) {
  std::vector<unsigned> refused;
  for (unsigned mt_id = 0; mt_id <= 65535; ++mt_id) {
    if (!conflict_of({{{0, 9, 128, 0, static_cast<std::uint16_t>(mt_id)}}}).empty()) {
      refused.push_back(mt_id);
    }
  }
  EXPECT_EQ(refused, (std::vector<unsigned>{1, 2, 3, 4, 5, 3945, 65535}));
  EXPECT_PRED2(mentions, conflict_of({{{0, 0, 128, 5, 100}}}), "LDP MT-ID 5 is reserved");
}

TEST(MrtConfig, EqualMtIdsAreRefused) {
  EXPECT_PRED2(mentions, conflict_of({{{0, 0, 128, 70, 70}}}), "both use LDP MT-ID 70");
}

TEST(MrtConfig, TheDefaultProfileNeedsOtherMtIdsInASecondTopology) {
  EXPECT_PRED2(mentions, conflict_of({{{0, 0}}, {{2, 0}}}), "topology 2: LDP MT-ID 3946 overlaps");
  EXPECT_EQ(conflict_of({{{0, 0}}, {{2, 0, 128, 21, 22}}}), "");
  EXPECT_EQ(conflict_of({{{0, 221}}, {{2, 221}}, {{0, 0}}}), "");
}

TEST(MrtConfig, LevelsAreJudgedApart) {
  EXPECT_EQ(conflict_of({{{0, 0, 1}, 1}, {{0, 0, 2}, 2}}), "");
  EXPECT_PRED2(mentions, conflict_of({{{0, 221, 1}, kBothLevels}, {{0, 221, 2}, 2}}),
               "already configured for level-2");
}

TEST(MrtConfig, CodePointsMustDifferFromEachOtherAndFromIsisds) {
  EXPECT_EQ(conflict_of_types(200, 201), "");
  EXPECT_PRED2(mentions, conflict_of_types(200, 200), "cannot serve both");
  EXPECT_PRED2(mentions, conflict_of_types(252, 200), "kept for the convergence sub-TLV");
  EXPECT_PRED2(mentions, conflict_of_types(19, 200), "isisd itself reads");
}

TEST(MrtConfig, BoundsMustBeInOrder) {
  Config config;
  config.bounds.minimum = config.bounds.maximum;
  EXPECT_FALSE(find_conflict(config));
  ++config.bounds.minimum;
  EXPECT_TRUE(find_conflict(config));
}

}  // namespace
}  // namespace detour::mrt
