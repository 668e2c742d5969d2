// SPDX-License-Identifier: GPL-2.0-or-later
// Sends one of the modules' own messages to a client of zebra's.
#pragma once

#include <algorithm>

#include "daemon/zebra.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {

// In several packets, if it has too many items for one.
inline void tell_client(zserv& client, wire::ZebraMessageType type,
                        const wire::ZebraMessage& message) {
  auto first = message.items.begin();
  do {
    const auto end = first + std::min<std::ptrdiff_t>(message.items.end() - first,
                                                      wire::ZebraMessage::kMaxItems);
    const wire::Bytes body = wire::encode({message.vrf, {first, end}});
    stream* packet = stream_new(ZEBRA_MAX_PACKET_SIZ);
    zclient_create_header(packet, ZEBRA_OPAQUE_MESSAGE, VRF_DEFAULT);
    stream_putl(packet, static_cast<std::uint32_t>(type));
    stream_put(packet, nullptr, DETOUR_OPAQUE_FLAGS_AND_SENDER_SIZE);
    stream_put(packet, body.data(), body.size());
    stream_putw_at(packet, 0, stream_get_endp(packet));
    detour_send_to(&client, packet);
    first = end;
  } while (first != message.items.end());
}

}  // namespace detour::standby
