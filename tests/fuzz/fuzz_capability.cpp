// SPDX-License-Identifier: GPL-2.0-or-later
// Fuzzes the MRT sub-TLVs. The input is a size limit (one octet), then the value of a TLV 242.
#include <algorithm>

#include "fuzz/require.hpp"
#include "mrt/island/ignored.hpp"
#include "wire/mrt.hpp"

namespace detour::fuzz {
namespace {

using wire::MrtCapabilities;

constexpr std::size_t kFixedPart = 5;
constexpr std::uint8_t kIpv6RouterId = 12;
constexpr std::size_t kRoomForAnySubTlv = kFixedPart + 22;

template <typename Item>
bool same_items(const std::vector<Item>& a, const std::vector<Item>& b) {
  return std::is_permutation(a.begin(), a.end(), b.begin(), b.end());
}

void check_round_trip(const MrtCapabilities& read, std::size_t limit) {
  wire::MrtCodePoints moved;
  moved.set(wire::MrtSubTlv::kProfile, 7);
  moved.set(wire::MrtSubTlv::kAddress, 250);
  MrtCapabilities again;
  for (const wire::Bytes& value : encode_router_capabilities({1}, read, moved, limit)) {
    require(value.size() <= std::max(limit, kRoomForAnySubTlv), "a TLV keeps to its limit");
    decode_router_capability(value, moved, again);
  }
  require(again.rejects.empty(), "we accept what we send");
  require(same_items(read.profiles, again.profiles) &&
              same_items(read.ineligible_links, again.ineligible_links) &&
              same_items(read.convergence_times, again.convergence_times) &&
              same_items(read.addresses, again.addresses) &&
              same_items(read.tunnels, again.tunnels) && same_items(read.given_up, again.given_up),
          "every item survives being sent on");
}

// What each sub-TLV depends on: the fixed part, and an IPv6 router ID if there is one.
wire::Bytes header_of(wire::ByteView value) {
  wire::Bytes header(value.data(), value.data() + kFixedPart);
  wire::for_each_tlv(value.subspan(kFixedPart), [&](const wire::Tlv& tlv) {
    if (tlv.type == kIpv6RouterId && tlv.value.size() == wire::IpAddress::kIpv6Size) {
      header.insert(header.end(), tlv.value.data() - 2, tlv.value.data() + tlv.value.size());
    }
  });
  return header;
}

// Each sub-TLV in a TLV of its own must read as it does among the others.
void check_independence(wire::ByteView value, const MrtCapabilities& together) {
  const wire::Bytes header = header_of(value);
  MrtCapabilities apart;
  for (wire::ByteView rest = value.subspan(kFixedPart); !rest.empty();) {
    const std::size_t size = rest.size() < 2 ? 1 : std::min<std::size_t>(2 + rest[1], rest.size());
    wire::Bytes alone = header;
    alone.insert(alone.end(), rest.data(), rest.data() + size);
    decode_router_capability(alone, {}, apart);
    rest = rest.subspan(size);
  }
  require(apart == together, "a bad sub-TLV costs no other");
}

void check(std::size_t limit, wire::ByteView value) {
  MrtCapabilities read;
  decode_router_capability(value, {}, read);
  if (value.size() < kFixedPart || (value[4] & 3U) != 0) {
    require(read == MrtCapabilities{{}, {}, {}, {}, {}, {}, read.rejects},
            "S or D voids every sub-TLV");
  }
  for (const wire::MrtReject& reject : read.rejects) {
    require(!mrt::explain(mrt::Ignored(reject)).empty(), "every reject has words");
  }
  if (value.size() >= kFixedPart) {
    check_independence(value, read);
  }
  check_round_trip(read, limit);
}

}  // namespace
}  // namespace detour::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size > 0 && size <= 1 + detour::wire::kMaxTlvValueSize) {
    detour::fuzz::check(data[0], {data + 1, size - 1});
  }
  return 0;
}
