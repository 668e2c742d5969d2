// SPDX-License-Identifier: GPL-2.0-or-later
// RFC 792 and RFC 4443. The data is the cookie, the time, the way back and the tunnel's end.
#include "wire/probe.hpp"

namespace detour::wire {
namespace {

constexpr std::uint8_t kIcmp = 1;
constexpr std::uint8_t kIcmpv6 = 58;
constexpr std::uint8_t kEchoRequest = 8;
constexpr std::uint8_t kEchoRequestV6 = 128;
constexpr std::uint8_t kHopLimit = 255;
constexpr std::uint8_t kNetworkControl = 0xc0;
constexpr std::size_t kIpv4HeaderSize = 20;
constexpr std::size_t kTimeAt = Probe::kCookieAt + 8;
constexpr std::size_t kWayBackAt = kTimeAt + 8;
constexpr std::size_t kEndAt = kWayBackAt + 2;

// Over an even number of octets.
std::uint16_t checksum(ByteView octets, std::uint64_t sum = 0) {
  for (; !octets.empty(); octets = octets.subspan(2)) {
    sum += read_big_endian(octets.first(2));
  }
  while (sum > UINT16_MAX) {
    sum = (sum & UINT16_MAX) + (sum >> 16U);
  }
  return static_cast<std::uint16_t>(~sum);
}

}  // namespace

Bytes encode_probe(const Probe& probe, const IpAddress& source, const IpAddress& destination,
                   std::uint16_t identifier) {
  const std::size_t size = kEndAt + probe.tunnel_end.view().size();
  Bytes packet;
  if (source.ipv6) {
    append_number(packet, 6U << 28U | unsigned{kNetworkControl} << 20U, 4);
    append_number(packet, size, 2);
    packet.push_back(kIcmpv6);
    packet.push_back(kHopLimit);
  } else {
    packet = {0x45, kNetworkControl};
    append_number(packet, kIpv4HeaderSize + size, 2);
    append_number(packet, 0, 4);
    packet.push_back(kHopLimit);
    packet.push_back(kIcmp);
    append_number(packet, 0, 2);  // The kernel fills in this checksum.
  }
  const std::size_t addresses = packet.size();
  append_octets(packet, source.view());
  append_octets(packet, destination.view());

  const std::size_t message = packet.size();
  packet.push_back(source.ipv6 ? kEchoRequestV6 : kEchoRequest);
  append_number(packet, 0, 3);
  append_number(packet, identifier, 2);
  append_number(packet, 0, 2);
  append_number(packet, probe.cookie, 8);
  append_number(packet, probe.sent_at, 8);
  append_number(packet, probe.way_back, 2);
  append_octets(packet, probe.tunnel_end.view());
  const std::uint16_t sum = source.ipv6
                                ? checksum(std::span(packet).subspan(addresses), size + kIcmpv6)
                                : checksum(std::span(packet).subspan(message));
  write_big_endian(std::span(packet).subspan(message + 2, 2), sum);
  return packet;
}

std::optional<Probe> decode_probe(ByteView message) {
  if (message.size() != kEndAt + IpAddress::kIpv4Size &&
      message.size() != kEndAt + IpAddress::kIpv6Size) {
    return std::nullopt;
  }
  return Probe{read_big_endian(message.subspan(Probe::kCookieAt, 8)),
               read_big_endian(message.subspan(kTimeAt, 8)), message[kWayBackAt + 1],
               IpAddress::from(message.subspan(kEndAt))};
}

}  // namespace detour::wire
