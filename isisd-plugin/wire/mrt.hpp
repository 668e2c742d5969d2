// SPDX-License-Identifier: GPL-2.0-or-later
// The MRT sub-TLVs, and the Router Capability TLVs that carry them (docs/protocol.md).
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "wire/bytes.hpp"
#include "wire/ip_address.hpp"

namespace detour::wire {

inline constexpr std::uint8_t kMultiTopologyTlv = 229;
inline constexpr std::uint8_t kRouterCapabilityTlv = 242;
inline constexpr std::uint16_t kTopologyMask = 0x0fff;
inline constexpr std::uint16_t kMrtCapableBit = 0x2000;  // The M-bit of a TLV 229 entry.
inline constexpr std::uint8_t kMaxAddressRank = 15;
inline constexpr std::uint8_t kDefaultRootPriority = 128;

enum class MrtSubTlv : std::uint8_t { kProfile, kIneligible, kConvergence, kAddress, kTunnel };

inline constexpr std::array kMrtSubTlvs = {MrtSubTlv::kProfile, MrtSubTlv::kIneligible,
                                           MrtSubTlv::kConvergence, MrtSubTlv::kAddress,
                                           MrtSubTlv::kTunnel};

// IANA assigned no sub-TLV types, so each network chooses its own.
class MrtCodePoints {
 public:
  [[nodiscard]] std::uint8_t type_of(MrtSubTlv sub_tlv) const {
    return types_[static_cast<std::size_t>(sub_tlv)];
  }
  void set(MrtSubTlv sub_tlv, std::uint8_t type) {
    types_[static_cast<std::size_t>(sub_tlv)] = type;
  }
  // The first that has it.
  [[nodiscard]] std::optional<MrtSubTlv> find(std::uint8_t type) const;

  bool operator==(const MrtCodePoints&) const = default;

 private:
  std::array<std::uint8_t, kMrtSubTlvs.size()> types_ = {250, 251, 252, 253, 254};
};

struct MrtProfile {
  std::uint16_t topology = 0;
  std::uint8_t profile = 0;
  std::uint8_t priority = kDefaultRootPriority;
  std::uint16_t red_mt_id = 0;  // 0 stands for the profile's own LDP MT-ID.
  std::uint16_t blue_mt_id = 0;

  bool operator==(const MrtProfile&) const = default;
};

struct IneligibleLink {
  std::uint16_t topology = 0;
  std::uint64_t neighbor = 0;           // System ID and pseudonode number.
  std::optional<std::uint32_t> metric;  // Without one: every link to that neighbour.

  bool operator==(const IneligibleLink&) const = default;
};

struct ConvergenceTime {
  std::uint16_t topology = 0;
  std::uint8_t milliseconds = 0;
  std::uint8_t notice = 0;  // The four bits before the topology: see mrt/island/notice.hpp.

  bool operator==(const ConvergenceTime&) const = default;
};

enum class Colour : std::uint8_t { kRed = 0, kBlue = 1 };

struct ColourAddress {
  std::uint16_t topology = 0;
  std::uint8_t profile = 0;
  Colour colour = Colour::kRed;
  IpAddress address;
  // The four bits before the topology. Of a router's instances that advertise the address, the
  // one with the lowest is preferred.
  std::uint8_t rank = 0;

  bool operator==(const ColourAddress&) const = default;
};

// The router unwraps packets that come to its colour addresses.
struct TunnelEnd {
  std::uint16_t topology = 0;
  std::uint8_t profile = 0;
  bool ipv4 = false;
  bool ipv6 = false;
  bool takes_turns = true;  // Otherwise it moves those families' routes at once.

  bool operator==(const TunnelEnd&) const = default;
};

// The advertising router cannot repair toward another, whose prefixes therefore wait nowhere.
struct GivenUp {
  static constexpr std::uint64_t kEveryRouter = 0;

  std::uint16_t topology = 0;
  std::uint8_t profile = 0;
  bool ipv6 = false;
  std::uint64_t system_id = kEveryRouter;

  bool operator==(const GivenUp&) const = default;
};

enum class MrtFault : std::uint8_t {
  kBadLength,
  kTruncated,  // It claims more octets than its TLV has left.
  kBadColour,
  kWrongScope,  // Its TLV has the S or the D flag.
  kNoRouterId,  // Its TLV has neither an IPv4 nor an IPv6 one.
};

struct MrtReject {
  MrtSubTlv sub_tlv = MrtSubTlv::kProfile;
  MrtFault fault = MrtFault::kBadLength;
  std::uint8_t length = 0;

  bool operator==(const MrtReject&) const = default;
};

// The MRT content of any number of Router Capability TLVs.
struct MrtCapabilities {
  std::vector<MrtProfile> profiles;
  std::vector<IneligibleLink> ineligible_links;
  std::vector<ConvergenceTime> convergence_times;
  std::vector<ColourAddress> addresses;
  std::vector<TunnelEnd> tunnels;
  std::vector<GivenUp> given_up;
  std::vector<MrtReject> rejects;  // Decoding only.

  // Keeps the memory, so that one object can decode a whole database.
  void clear();
  [[nodiscard]] bool empty() const;

  bool operator==(const MrtCapabilities&) const = default;
};

// Whether the value of a Router Capability TLV has its flags, with S and D clear.
bool has_level_scope(ByteView value);

// Appends what the value of one Router Capability TLV holds.
void decode_router_capability(ByteView value, const MrtCodePoints& code_points,
                              MrtCapabilities& into);

// The same for all the TLVs of one LSP fragment. From the first fragment it also appends the
// topologies that have the M-bit.
void decode_mrt_tlvs(ByteView tlvs, const MrtCodePoints& code_points, bool first_fragment,
                     std::vector<std::uint16_t>& capable_topologies, MrtCapabilities& into);

// Calls `visit(topology, entry)` for each entry of a TLV 229, with all 16 bits in `entry`.
template <typename Visitor>
void for_each_topology_entry(ByteView value, Visitor&& visit) {
  for (; value.size() >= 2; value = value.subspan(2)) {
    const auto entry = static_cast<std::uint16_t>(read_big_endian(value.first(2)));
    visit(static_cast<std::uint16_t>(entry & kTopologyMask), entry);
  }
}

// RFC 7981, section 3: a router with no IPv4 ID gives an IPv6 one, in a sub-TLV of each TLV.
struct RouterId {
  std::uint32_t ipv4 = 0;
  std::optional<IpAddress> ipv6 = {};
};

// The values of as many Router Capability TLVs as `capabilities` needs. None is longer than
// `max_value_size`, unless that is too small for even one sub-TLV.
std::vector<Bytes> encode_router_capabilities(const RouterId& router_id,
                                              const MrtCapabilities& capabilities,
                                              const MrtCodePoints& code_points,
                                              std::size_t max_value_size = kMaxTlvValueSize);

}  // namespace detour::wire
