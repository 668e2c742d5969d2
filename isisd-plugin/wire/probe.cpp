// SPDX-License-Identifier: GPL-2.0-or-later
// RFC 792 and RFC 4443. The data is the cookie, the time, the way back and the tunnel's end.
#include "wire/probe.hpp"

namespace detour::wire {
namespace {

constexpr std::uint8_t kIcmp = 1;
constexpr std::uint8_t kIpv4InIp = 4;
constexpr std::uint8_t kIpv6InIp = 41;
constexpr std::uint8_t kIcmpv6 = 58;
constexpr std::uint8_t kEchoRequest = 8;
constexpr std::uint8_t kEchoRequestV6 = 128;
constexpr std::uint8_t kHopLimit = 255;
constexpr std::uint8_t kNetworkControl = 0xc0;
constexpr std::size_t kIpv4ChecksumAt = 10;
constexpr std::size_t kIpv4HeaderSize = 20;
constexpr std::size_t kTimeAt = Probe::kCookieAt + 8;
constexpr std::size_t kWayBackAt = kTimeAt + 8;
constexpr std::size_t kEndAt = kWayBackAt + 2;

// Over an even number of octets.
std::uint64_t sum_of(ByteView octets) {
  std::uint64_t sum = 0;
  for (; !octets.empty(); octets = octets.subspan(2)) {
    sum += read_big_endian(octets.first(2));
  }
  return sum;
}

std::uint16_t checksum(ByteView octets, std::uint64_t sum = 0) {
  sum += sum_of(octets);
  while (sum > UINT16_MAX) {
    sum = (sum & UINT16_MAX) + (sum >> 16U);
  }
  return static_cast<std::uint16_t>(~sum);
}

Bytes ip_packet(const IpAddress& source, const IpAddress& destination, std::uint8_t protocol,
                ByteView payload) {
  Bytes packet;
  if (source.ipv6) {
    append_number(packet, 6U << 28U | unsigned{kNetworkControl} << 20U, 4);
    append_number(packet, payload.size(), 2);
    packet.push_back(protocol);
    packet.push_back(kHopLimit);
  } else {
    packet = {0x45, kNetworkControl};
    append_number(packet, kIpv4HeaderSize + payload.size(), 2);
    append_number(packet, 0, 4);
    packet.push_back(kHopLimit);
    packet.push_back(protocol);
    append_number(packet, 0, 2);
  }
  append_octets(packet, source.view());
  append_octets(packet, destination.view());
  if (!source.ipv6) {
    write_big_endian(std::span(packet).subspan(kIpv4ChecksumAt, 2), checksum(packet));
  }
  append_octets(packet, payload);
  return packet;
}

}  // namespace

Bytes encode_probe(const Probe& probe, const IpAddress& source, const IpAddress& destination,
                   std::uint16_t identifier) {
  Bytes message{source.ipv6 ? kEchoRequestV6 : kEchoRequest};
  append_number(message, 0, 3);
  append_number(message, identifier, 2);
  append_number(message, 0, 2);
  append_number(message, probe.cookie, 8);
  append_number(message, probe.sent_at, 8);
  append_number(message, probe.way_back, 2);
  append_octets(message, probe.tunnel_end.view());
  const std::uint64_t pseudo_header =
      source.ipv6 ? sum_of(source.view()) + sum_of(destination.view()) + message.size() + kIcmpv6
                  : 0;
  write_big_endian(std::span(message).subspan(2, 2), checksum(message, pseudo_header));
  return ip_packet(source, destination, source.ipv6 ? kIcmpv6 : kIcmp, message);
}

Bytes wrap(ByteView packet, const IpAddress& source, const IpAddress& destination) {
  return ip_packet(source, destination, source.ipv6 ? kIpv6InIp : kIpv4InIp, packet);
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
