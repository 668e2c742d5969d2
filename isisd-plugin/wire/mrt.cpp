// SPDX-License-Identifier: GPL-2.0-or-later
// Encodes and decodes the MRT sub-TLVs.
#include "wire/mrt.hpp"

#include <algorithm>
#include <utility>

namespace detour::wire {
namespace {

constexpr std::size_t kRouterIdSize = 4;
constexpr std::size_t kCapabilityHeaderSize = kRouterIdSize + 1;
constexpr std::uint8_t kScopeFlags = 0x03;  // S and D.
constexpr std::uint8_t kIpv6RouterIdSubTlv = 12;
constexpr unsigned kTopologyBits = 12;

constexpr std::size_t kTopologySize = 2;
constexpr std::size_t kNeighborSize = 7;
constexpr std::size_t kMetricSize = 3;
constexpr std::size_t kLinkSize = kNeighborSize + kMetricSize;
constexpr std::size_t kProfileSize = 8;
constexpr std::size_t kConvergenceSize = 3;
constexpr std::size_t kAddressHeaderSize = 4;
constexpr std::size_t kTunnelSize = 4;
constexpr unsigned kUnwrapsIpv4 = 0x01;
constexpr unsigned kUnwrapsIpv6 = 0x02;
// Those two also promise to take turns. The rest count only without them, so that a router which
// knows no others reads nothing into such a sub-TLV.
constexpr unsigned kWithoutTurnsShift = 2;
constexpr unsigned kListsGivenUp = 0x10;
constexpr std::size_t kGivenUpSize = 7;

std::uint16_t read_16(ByteView value, std::size_t offset) {
  return static_cast<std::uint16_t>(read_big_endian(value.subspan(offset, 2)));
}

std::uint16_t read_topology(ByteView value) { return read_16(value, 0) & kTopologyMask; }

std::uint8_t read_spare_bits(ByteView value) {
  return static_cast<std::uint8_t>(read_16(value, 0) >> kTopologyBits);
}

std::optional<MrtFault> find_header_fault(ByteView value) {
  if (!has_level_scope(value)) {
    return MrtFault::kWrongScope;
  }
  bool identified = read_big_endian(value.first(kRouterIdSize)) != 0;
  if (!identified) {
    for_each_tlv(value.subspan(kCapabilityHeaderSize), [&](const Tlv& tlv) {
      identified = identified ||
                   (tlv.type == kIpv6RouterIdSubTlv && tlv.value.size() == IpAddress::kIpv6Size);
    });
  }
  return identified ? std::nullopt : std::optional(MrtFault::kNoRouterId);
}

std::optional<MrtFault> decode_profile(ByteView value, MrtCapabilities& into) {
  if (value.size() != kProfileSize) {
    return MrtFault::kBadLength;
  }
  into.profiles.push_back(
      {read_topology(value), value[2], value[3], read_16(value, 4), read_16(value, 6)});
  return std::nullopt;
}

std::optional<MrtFault> decode_ineligible(ByteView value, MrtCapabilities& into) {
  if (value.size() == kTopologySize + kNeighborSize) {
    into.ineligible_links.push_back(
        {read_topology(value), read_big_endian(value.subspan(kTopologySize)), std::nullopt});
    return std::nullopt;
  }
  if (value.size() < kTopologySize + kLinkSize || value.size() % kLinkSize != kTopologySize) {
    return MrtFault::kBadLength;
  }
  for (std::size_t at = kTopologySize; at < value.size(); at += kLinkSize) {
    const auto metric = read_big_endian(value.subspan(at + kNeighborSize, kMetricSize));
    into.ineligible_links.push_back({read_topology(value),
                                     read_big_endian(value.subspan(at, kNeighborSize)),
                                     static_cast<std::uint32_t>(metric)});
  }
  return std::nullopt;
}

std::optional<MrtFault> decode_convergence(ByteView value, MrtCapabilities& into) {
  if (value.size() != kConvergenceSize) {
    return MrtFault::kBadLength;
  }
  into.convergence_times.push_back({read_topology(value), value[2], read_spare_bits(value)});
  return std::nullopt;
}

std::optional<MrtFault> decode_address(ByteView value, MrtCapabilities& into) {
  if (value.size() != kAddressHeaderSize + IpAddress::kIpv4Size &&
      value.size() != kAddressHeaderSize + IpAddress::kIpv6Size) {
    return MrtFault::kBadLength;
  }
  if (value[3] > static_cast<std::uint8_t>(Colour::kBlue)) {
    return MrtFault::kBadColour;
  }
  into.addresses.push_back({read_topology(value), value[2], static_cast<Colour>(value[3]),
                            IpAddress::from(value.subspan(kAddressHeaderSize)),
                            read_spare_bits(value)});
  return std::nullopt;
}

std::optional<MrtFault> decode_tunnel(ByteView value, MrtCapabilities& into) {
  if (value.size() < kTunnelSize) {
    return MrtFault::kBadLength;
  }
  const bool is_plain = (value[3] & (kUnwrapsIpv4 | kUnwrapsIpv6)) != 0;
  if (is_plain || (value[3] & kListsGivenUp) == 0) {
    const unsigned flags = is_plain ? value[3] : value[3] >> kWithoutTurnsShift;
    const bool ipv4 = (flags & kUnwrapsIpv4) != 0;
    const bool ipv6 = (flags & kUnwrapsIpv6) != 0;
    into.tunnels.push_back(
        {read_topology(value), value[2], ipv4, ipv6, is_plain || !(ipv4 || ipv6)});
    return std::nullopt;
  }
  if ((value.size() - kTunnelSize) % kGivenUpSize != 0) {
    return MrtFault::kBadLength;
  }
  for (ByteView rest = value.subspan(kTunnelSize); !rest.empty();
       rest = rest.subspan(kGivenUpSize)) {
    if (rest[0] == kUnwrapsIpv4 || rest[0] == kUnwrapsIpv6) {
      into.given_up.push_back({read_topology(value), value[2], rest[0] == kUnwrapsIpv6,
                               read_big_endian(rest.subspan(1, kGivenUpSize - 1))});
    }
  }
  return std::nullopt;
}

std::optional<MrtFault> decode_sub_tlv(MrtSubTlv sub_tlv, ByteView value, MrtCapabilities& into) {
  switch (sub_tlv) {
    case MrtSubTlv::kProfile:
      return decode_profile(value, into);
    case MrtSubTlv::kIneligible:
      return decode_ineligible(value, into);
    case MrtSubTlv::kConvergence:
      return decode_convergence(value, into);
    case MrtSubTlv::kTunnel:
      return decode_tunnel(value, into);
    case MrtSubTlv::kAddress:
      break;
  }
  return decode_address(value, into);
}

// Fills one Router Capability TLV after another with sub-TLVs.
class Packer {
 public:
  Packer(const RouterId& router_id, const MrtCodePoints& code_points, std::size_t max_value_size)
      : router_id_(router_id),
        code_points_(code_points),
        max_value_size_(std::min(max_value_size, kMaxTlvValueSize)) {}

  [[nodiscard]] bool fits(std::size_t size) const {
    return !tlvs_.empty() && tlvs_.back().size() + size <= max_value_size_;
  }

  // Starts a sub-TLV where `size` octets fit, those of the topology included.
  void open(MrtSubTlv sub_tlv, std::uint16_t topology, std::size_t size, unsigned spare_bits = 0) {
    if (!fits(kTlvHeaderSize + size)) {
      start_tlv();
    }
    Bytes& tlv = tlvs_.back();
    tlv.push_back(code_points_.type_of(sub_tlv));
    length_offset_ = tlv.size();
    tlv.push_back(0);
    put(spare_bits << kTopologyBits | (topology & kTopologyMask), kTopologySize);
  }

  void put(std::uint64_t value, std::size_t size) {
    Bytes& tlv = tlvs_.back();
    append_number(tlv, value, size);
    tlv[length_offset_] = static_cast<std::uint8_t>(tlv.size() - length_offset_ - 1);
  }

  std::vector<Bytes> finish() { return std::move(tlvs_); }

 private:
  void start_tlv() {
    Bytes& tlv = tlvs_.emplace_back(kCapabilityHeaderSize);
    write_big_endian(std::span(tlv).first(kRouterIdSize), router_id_.ipv4);
    if (router_id_.ipv6) {
      tlv.push_back(kIpv6RouterIdSubTlv);
      tlv.push_back(IpAddress::kIpv6Size);
      append_octets(tlv, router_id_.ipv6->octets);
    }
  }

  RouterId router_id_;
  MrtCodePoints code_points_;
  std::size_t max_value_size_;
  std::vector<Bytes> tlvs_;
  std::size_t length_offset_ = 0;
};

void pack_ineligible(const std::vector<IneligibleLink>& links, Packer& packer) {
  const IneligibleLink* previous = nullptr;
  for (const IneligibleLink& link : links) {
    const bool shares_sub_tlv = previous != nullptr && previous->metric && link.metric &&
                                previous->topology == link.topology && packer.fits(kLinkSize);
    if (!shares_sub_tlv) {
      packer.open(MrtSubTlv::kIneligible, link.topology,
                  kTopologySize + (link.metric ? kLinkSize : kNeighborSize));
    }
    packer.put(link.neighbor, kNeighborSize);
    if (link.metric) {
      packer.put(*link.metric, kMetricSize);
    }
    previous = &link;
  }
}

void pack_given_up(const std::vector<GivenUp>& routers, Packer& packer) {
  const GivenUp* previous = nullptr;
  for (const GivenUp& one : routers) {
    if (previous == nullptr || previous->topology != one.topology ||
        previous->profile != one.profile || !packer.fits(kGivenUpSize)) {
      packer.open(MrtSubTlv::kTunnel, one.topology, kTunnelSize + kGivenUpSize);
      packer.put(one.profile, 1);
      packer.put(kListsGivenUp, 1);
    }
    packer.put(one.ipv6 ? kUnwrapsIpv6 : kUnwrapsIpv4, 1);
    packer.put(one.system_id, kGivenUpSize - 1);
    previous = &one;
  }
}

}  // namespace

std::optional<MrtSubTlv> MrtCodePoints::find(std::uint8_t type) const {
  for (const MrtSubTlv sub_tlv : kMrtSubTlvs) {
    if (type_of(sub_tlv) == type) {
      return sub_tlv;
    }
  }
  return std::nullopt;
}

void MrtCapabilities::clear() {
  profiles.clear();
  ineligible_links.clear();
  convergence_times.clear();
  addresses.clear();
  tunnels.clear();
  given_up.clear();
  rejects.clear();
}

bool MrtCapabilities::empty() const {
  return profiles.empty() && ineligible_links.empty() && convergence_times.empty() &&
         addresses.empty() && tunnels.empty() && given_up.empty() && rejects.empty();
}

bool has_level_scope(ByteView value) {
  return value.size() >= kCapabilityHeaderSize && (value[kRouterIdSize] & kScopeFlags) == 0;
}

void decode_router_capability(ByteView value, const MrtCodePoints& code_points,
                              MrtCapabilities& into) {
  if (value.size() < kCapabilityHeaderSize) {
    return;
  }
  const std::optional<MrtFault> header_fault = find_header_fault(value);
  ByteView rest = value.subspan(kCapabilityHeaderSize);
  for_each_tlv(rest, [&](const Tlv& tlv) {
    rest = rest.subspan(kTlvHeaderSize + tlv.value.size());
    const auto sub_tlv = code_points.find(tlv.type);
    if (!sub_tlv) {
      return;
    }
    const auto fault = header_fault ? header_fault : decode_sub_tlv(*sub_tlv, tlv.value, into);
    if (fault) {
      into.rejects.push_back({*sub_tlv, *fault, static_cast<std::uint8_t>(tlv.value.size())});
    }
  });
  if (const auto cut_short = rest.empty() ? std::nullopt : code_points.find(rest[0])) {
    into.rejects.push_back(
        {*cut_short, MrtFault::kTruncated, rest.size() > 1 ? rest[1] : std::uint8_t{0}});
  }
}

void decode_mrt_tlvs(ByteView tlvs, const MrtCodePoints& code_points, bool first_fragment,
                     std::vector<std::uint16_t>& capable_topologies, MrtCapabilities& into) {
  for_each_tlv(tlvs, [&](const Tlv& tlv) {
    if (tlv.type == kRouterCapabilityTlv) {
      decode_router_capability(tlv.value, code_points, into);
    } else if (tlv.type == kMultiTopologyTlv && first_fragment) {
      for_each_topology_entry(tlv.value, [&](std::uint16_t topology, std::uint16_t entry) {
        if ((entry & kMrtCapableBit) != 0) {
          capable_topologies.push_back(topology);
        }
      });
    }
  });
}

std::vector<Bytes> encode_router_capabilities(const RouterId& router_id,
                                              const MrtCapabilities& capabilities,
                                              const MrtCodePoints& code_points,
                                              std::size_t max_value_size) {
  Packer packer(router_id, code_points, max_value_size);
  for (const MrtProfile& profile : capabilities.profiles) {
    packer.open(MrtSubTlv::kProfile, profile.topology, kProfileSize);
    packer.put(profile.profile, 1);
    packer.put(profile.priority, 1);
    packer.put(profile.red_mt_id, 2);
    packer.put(profile.blue_mt_id, 2);
  }
  for (const ConvergenceTime& time : capabilities.convergence_times) {
    packer.open(MrtSubTlv::kConvergence, time.topology, kConvergenceSize, time.notice);
    packer.put(time.milliseconds, 1);
  }
  for (const ColourAddress& address : capabilities.addresses) {
    const ByteView octets = address.address.view();
    packer.open(MrtSubTlv::kAddress, address.topology, kAddressHeaderSize + octets.size(),
                address.rank);
    packer.put(address.profile, 1);
    packer.put(static_cast<std::uint8_t>(address.colour), 1);
    for (const std::uint8_t octet : octets) {
      packer.put(octet, 1);
    }
  }
  for (const TunnelEnd& tunnel : capabilities.tunnels) {
    packer.open(MrtSubTlv::kTunnel, tunnel.topology, kTunnelSize);
    packer.put(tunnel.profile, 1);
    const unsigned flags = (tunnel.ipv4 ? kUnwrapsIpv4 : 0) | (tunnel.ipv6 ? kUnwrapsIpv6 : 0);
    packer.put(tunnel.takes_turns ? flags : flags << kWithoutTurnsShift, 1);
  }
  pack_given_up(capabilities.given_up, packer);
  pack_ineligible(capabilities.ineligible_links, packer);
  return packer.finish();
}

}  // namespace detour::wire
