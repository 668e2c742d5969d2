// SPDX-License-Identifier: GPL-2.0-or-later
// Which offset a hello carries.
#include "reverse_metric/sending.hpp"

#include <gtest/gtest.h>

namespace detour::reverse_metric {
namespace {

class SendingTest : public testing::Test {
 protected:
  [[nodiscard]] Sending sent(int level = 2, std::optional<Source> automatic = {}) const {
    return choose_sending(config, link, level, automatic).value();
  }

  InterfaceConfig config;
  SendingLink link{.runs_level = {{true, true}}};
};

TEST_F(SendingTest, TheDefaultIsTheStylesMaximumWithTeOnlyIfTheLinkHasIt) {
  EXPECT_FALSE(choose_sending(config, link, 2, {}));
  config.all_levels = Request{};
  EXPECT_EQ(sent().value, ReverseMetric{16777214});
  link.has_te_metric = true;
  link.style = MetricStyle::kNarrow;
  EXPECT_EQ(sent().value, (ReverseMetric{63, 16777214}));
  config.all_levels->exclude_te_metric = true;
  EXPECT_EQ(sent().value, ReverseMetric{63});
}

TEST_F(SendingTest, FlagsGoOnlyWhereTheyMeanSomething) {
  config.all_levels = Request{.whole_lan = true, .allow_unreachable = true};
  EXPECT_EQ(sent().value, (ReverseMetric{16777214, {}, false, true}));
  link.lan = true;
  EXPECT_EQ(sent().value, (ReverseMetric{16777215, {}, true, true}));
  config.encoding.dialect = Dialect::kDraft;
  EXPECT_EQ(sent().value, (ReverseMetric{16777214, {}, true, false}));
}

TEST_F(SendingTest, ALanKeepsItsLevelsApartAndAPointToPointLinkSendsTheLarger) {
  config.all_levels = Request{.metric = 5};
  config.per_level[1] = Request{.metric = 70};
  EXPECT_EQ(sent(2).value.metric, 70);
  link.runs_level[1] = false;
  EXPECT_EQ(sent(2).value.metric, 5);
  link = {.lan = true, .runs_level = {{true, true}}};
  EXPECT_EQ(sent(1).value.metric, 70);
  EXPECT_EQ(sent(2).value.metric, 5);
}

TEST_F(SendingTest, TheLargestSourceIsSentAndInboundOnlyCannotWeakenATimedDrain) {
  config.all_levels = Request{.metric = 5};
  EXPECT_EQ(sent(2, Source::kDrain).source, Source::kDrain);
  config.all_levels = Request{.inbound_only = true};
  EXPECT_EQ(sent().own, std::nullopt);
  EXPECT_EQ(sent(2, Source::kDrain).source, Source::kConfig);
  EXPECT_EQ(sent(2, Source::kDrain).own, ReverseMetric{16777214});
}

}  // namespace
}  // namespace detour::reverse_metric
