// SPDX-License-Identifier: GPL-2.0-or-later
// Takes one of the modules' own messages from what zebra or isisd has received.
#pragma once

#include <optional>

#include "frr/libfrr.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::frr {

// `packet` has been read up to its body.
inline std::optional<wire::ZebraMessage> read_message(wire::ZebraMessageType wanted,
                                                      std::uint32_t type, stream& packet) {
  if (type != static_cast<std::uint32_t>(wanted)) {
    return std::nullopt;
  }
  return wire::decode_zebra_message({stream_pnt(&packet), STREAM_READABLE(&packet)});
}

}  // namespace detour::frr
