// SPDX-License-Identifier: GPL-2.0-or-later
// What the isisd module and the zebra module tell each other, in opaque ZAPI messages.
//
// Each is about one VRF. All but the facts give its whole state, and replace the last of their
// type.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "wire/ip_address.hpp"

namespace detour::wire {

// The kernel protocol of every route and rule that the zebra module makes, and its devices' group.
inline constexpr std::uint8_t kStandbyProtocol = 221;
// Just before and just after zebra's own routes.
inline constexpr std::uint32_t kOverrideMetric = 19;
inline constexpr std::uint32_t kStandbyMetric = 21;

// A packet that comes in on lo with this mark is forwarded into that tunnel device.
constexpr std::uint32_t probe_mark(int tunnel) {
  return std::uint32_t{kStandbyProtocol} << 24U | (static_cast<std::uint32_t>(tunnel) & 0xffffffU);
}

// Far above the types that FRR uses.
enum class ZebraMessageType : std::uint32_t {
  // To zebra: each one's address and interface, and the value 1 if it has stopped forwarding.
  kLostNeighbors = 0x64740001,
  kWantedTunnels,  // To zebra: each one's local address, and its MTU as the value.
  kTunnels,        // The answer: each address, and its interface or an errno value.
  kRouteFacts,     // From zebra, as they change: a prefix, its length as the interface, and these
                   // flags.
};

inline constexpr int kRouteHasStandby = 0x01;
inline constexpr int kRouteHasLabel = 0x02;
inline constexpr int kRouteIsUnused = 0x04;  // zebra refuses it, or prefers another.

struct ZebraMessage {
  // As many as fit in ZAPI's packet.
  static constexpr std::size_t kMaxItems = 600;

  struct Item {
    IpAddress address;
    int interface = 0;
    int value = 0;

    auto operator<=>(const Item&) const = default;
  };

  std::uint32_t vrf = 0;
  std::vector<Item> items = {};

  bool operator==(const ZebraMessage&) const = default;
};

// Leaves out the items past kMaxItems.
Bytes encode(const ZebraMessage& message);
std::optional<ZebraMessage> decode_zebra_message(ByteView body);

}  // namespace detour::wire
