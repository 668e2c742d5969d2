// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the router ID in an LSP. FRR's releases disagree on which TLV 242 they keep, and the root
// election needs every router to find the same.
#pragma once

#include <cstdint>

#include "wire/mrt.hpp"

namespace detour::wire {

// The first non-zero value of the best source: TLV 134, then a TLV 242 that cannot have been
// leaked from another router, then TLV 132.
class RouterIdFinder {
 public:
  enum class Source : std::uint8_t { kNone, kInterfaceAddress, kCapability, kTrafficEngineering };

  void offer(const Tlv& tlv) {
    const Source source = source_of(tlv);
    if (source > source_ && tlv.value.size() >= kSize) {
      if (const std::uint64_t router_id = read_big_endian(tlv.value.first(kSize)); router_id != 0) {
        source_ = source;
        router_id_ = static_cast<std::uint32_t>(router_id);
      }
    }
  }

  // 0 if there is none.
  [[nodiscard]] std::uint32_t router_id() const { return router_id_; }
  [[nodiscard]] Source source() const { return source_; }

 private:
  static constexpr std::size_t kSize = 4;

  static Source source_of(const Tlv& tlv) {
    switch (tlv.type) {
      case 132:
        return Source::kInterfaceAddress;
      case 134:
        return Source::kTrafficEngineering;
      case kRouterCapabilityTlv:
        return has_level_scope(tlv.value) ? Source::kCapability : Source::kNone;
      default:
        return Source::kNone;
    }
  }

  Source source_ = Source::kNone;
  std::uint32_t router_id_ = 0;
};

}  // namespace detour::wire
