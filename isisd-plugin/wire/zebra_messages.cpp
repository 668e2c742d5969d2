// SPDX-License-Identifier: GPL-2.0-or-later
// A body is the VRF's ID, then for each item its interface, value, address length and address.
#include "wire/zebra_messages.hpp"

namespace detour::wire {
namespace {

constexpr std::size_t kNumberSize = 4;
constexpr std::size_t kItemHeaderSize = 2 * kNumberSize + 1;

std::uint32_t number_at(ByteView body, std::size_t offset) {
  return static_cast<std::uint32_t>(read_big_endian(body.subspan(offset, kNumberSize)));
}

}  // namespace

Bytes encode(const ZebraMessage& message) {
  Bytes body;
  append_number(body, message.vrf, kNumberSize);
  const std::size_t count = std::min(message.items.size(), ZebraMessage::kMaxItems);
  for (const ZebraMessage::Item& item : std::span(message.items).first(count)) {
    append_number(body, item.interface, kNumberSize);
    append_number(body, item.value, kNumberSize);
    body.push_back(static_cast<std::uint8_t>(item.address.view().size()));
    append_octets(body, item.address.view());
  }
  return body;
}

std::optional<ZebraMessage> decode_zebra_message(ByteView body) {
  if (body.size() < kNumberSize) {
    return std::nullopt;
  }
  ZebraMessage message{number_at(body, 0)};
  for (ByteView rest = body.subspan(kNumberSize); !rest.empty();) {
    const std::size_t size = rest.size() < kItemHeaderSize ? 0 : rest[kItemHeaderSize - 1];
    if ((size != IpAddress::kIpv4Size && size != IpAddress::kIpv6Size) ||
        rest.size() < kItemHeaderSize + size || message.items.size() == ZebraMessage::kMaxItems) {
      return std::nullopt;
    }
    message.items.push_back({IpAddress::from(rest.subspan(kItemHeaderSize, size)),
                             static_cast<int>(number_at(rest, 0)),
                             static_cast<int>(number_at(rest, kNumberSize))});
    rest = rest.subspan(kItemHeaderSize + size);
  }
  return message;
}

}  // namespace detour::wire
