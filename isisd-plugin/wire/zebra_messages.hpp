// SPDX-License-Identifier: GPL-2.0-or-later
// What the isisd module and the zebra module tell each other, in opaque ZAPI messages.
//
// Each message gives the whole state for one VRF, and replaces the sender's last one of its type.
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

// Far above the types that FRR uses.
enum class ZebraMessageType : std::uint32_t {
  kLostNeighbors = 0x64740001,  // To zebra: each one's address and interface.
  kWantedTunnels,               // To zebra: each one's local address, and its MTU as the value.
  kTunnels,                     // The answer: each address, and its interface or an errno value.
};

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
