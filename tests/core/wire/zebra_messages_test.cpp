// SPDX-License-Identifier: GPL-2.0-or-later
// The messages between the two modules.
#include "wire/zebra_messages.hpp"

#include <gtest/gtest.h>

namespace detour::wire {
namespace {

TEST(ZebraMessage, HasTheseOctetsAndNoShorterFormIsAnItem) {
  const ZebraMessage message{7, {{{false, {10, 1, 2, 3}}, 5, 1480}}};
  const Bytes body{0, 0, 0, 7, 0, 0, 0, 5, 0, 0, 5, 200, 4, 10, 1, 2, 3};
  EXPECT_EQ(encode(message), body);
  EXPECT_EQ(decode_zebra_message(body), message);
  for (std::size_t size = 0; size < body.size(); ++size) {
    EXPECT_EQ(decode_zebra_message(ByteView(body).first(size)).has_value(), size == 4) << size;
  }
}

TEST(ZebraMessage, FitsInAPacketHoweverManyItemsThereAre) {
  EXPECT_LT(encode({0, std::vector<ZebraMessage::Item>(5000, {{true}})}).size(), 16000U);
}

}  // namespace
}  // namespace detour::wire
