// SPDX-License-Identifier: GPL-2.0-or-later
// The probe's octets. The kernel mends no checksum of a packet that is put in on lo.
#include "wire/probe.hpp"

#include <gtest/gtest.h>

namespace detour::wire {
namespace {

// RFC 1071: over octets that hold their own checksum, the sum is all ones.
bool adds_up(ByteView octets, std::uint64_t sum = 0) {
  for (std::size_t at = 0; at < octets.size(); at += 2) {
    sum += read_big_endian(octets.subspan(at, 2));
  }
  return sum % UINT16_MAX == 0;
}

TEST(Probe, InIpv4EachHeaderHasItsChecksum) {
  const IpAddress own = IpAddress::from(Bytes{10, 201, 0, 1});
  const IpAddress end = IpAddress::from(Bytes{10, 202, 0, 3});
  const Probe probe{0x0123456789abcdef, 42, 1, end};
  const Bytes octets = wrap(encode_probe(probe, end, own, 7), end, end);
  const ByteView packet = octets;

  EXPECT_EQ(read_big_endian(packet.subspan(2, 2)), packet.size());
  EXPECT_EQ(packet[9], 4);
  EXPECT_TRUE(adds_up(packet.first(20)));
  EXPECT_EQ(IpAddress::from(packet.subspan(36, 4)), own);
  EXPECT_TRUE(adds_up(packet.subspan(20, 20)));
  EXPECT_TRUE(adds_up(packet.subspan(40)));
  EXPECT_EQ(decode_probe(packet.subspan(40)), probe);
  EXPECT_EQ(decode_probe(packet.subspan(41)), std::nullopt);
}

TEST(Probe, InIpv6TheChecksumCoversTheAddresses) {
  const IpAddress own = IpAddress::from(Bytes(16, 0x21));
  const IpAddress end = IpAddress::from(Bytes(16, 0xfd));
  const Probe probe{1, 2, 0, end};
  const Bytes octets = wrap(encode_probe(probe, end, own, 7), own, end);
  const ByteView packet = octets;

  EXPECT_EQ(read_big_endian(packet.subspan(4, 2)), packet.size() - 40);
  EXPECT_EQ(packet[6], 41);
  EXPECT_TRUE(adds_up(packet.subspan(48), packet.size() - 80 + 58));
  EXPECT_EQ(decode_probe(packet.subspan(80)), probe);
}

}  // namespace
}  // namespace detour::wire
