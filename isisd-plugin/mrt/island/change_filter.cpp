// SPDX-License-Identifier: GPL-2.0-or-later
// Hashes what MRT reads in an LSP, as a sum over its items so that their order does not matter.
#include "mrt/island/change_filter.hpp"

#include <algorithm>
#include <initializer_list>

#include "wire/router_id.hpp"

namespace detour::mrt {
namespace {

using wire::ByteView;
using wire::read_big_endian;

constexpr std::uint8_t kNarrowReachTlv = 2;
constexpr std::uint8_t kWideReachTlv = 22;
constexpr std::uint8_t kProtocolsTlv = 129;
constexpr std::uint8_t kMtReachTlv = 222;

constexpr std::uint16_t kAttachedBit = 0x4000;
constexpr std::size_t kNeighborSize = 7;
constexpr std::size_t kReachEntrySize = 11;  // Narrow; or wide, without sub-TLVs.

std::uint64_t hash(std::initializer_list<std::uint64_t> fields) {
  constexpr std::uint64_t kMultiplier = 0x9e3779b97f4a7c15;
  std::uint64_t state = kMultiplier;
  for (const std::uint64_t field : fields) {
    state = (state ^ field) * kMultiplier;
    state = (state ^ (state >> 29U)) * kMultiplier;
    state ^= state >> 32U;
  }
  return state;
}

ByteView skip(ByteView value, std::size_t count) {
  return value.subspan(std::min(count, value.size()));
}

std::uint64_t leading(ByteView value, std::size_t count) {
  return read_big_endian(value.first(std::min(count, value.size())));
}

std::uint64_t hash_narrow_reach(ByteView entries, std::uint32_t& count) {
  std::uint64_t sum = 0;
  for (; entries.size() >= kReachEntrySize; entries = entries.subspan(kReachEntrySize)) {
    ++count;
    sum += hash({kNarrowReachTlv, entries[0], read_big_endian(entries.subspan(4, kNeighborSize))});
  }
  return sum;
}

// Sub-TLVs are left out: traffic engineering rewrites them often.
std::uint64_t hash_wide_reach(ByteView entries, std::uint64_t topology, std::uint32_t& count) {
  std::uint64_t sum = 0;
  while (entries.size() >= kReachEntrySize) {
    ++count;
    sum += hash({kWideReachTlv, topology, read_big_endian(entries.first(kNeighborSize)),
                 read_big_endian(entries.subspan(kNeighborSize, 3))});
    entries = skip(entries, kReachEntrySize + entries[kReachEntrySize - 1]);
  }
  return sum;
}

std::uint64_t hash_links(const wire::Tlv& tlv, std::uint32_t& count) {
  switch (tlv.type) {
    case kNarrowReachTlv:
      return hash_narrow_reach(skip(tlv.value, 1), count);
    case kProtocolsTlv:  // A router that supports no IP has no usable links.
      return hash({kProtocolsTlv, leading(tlv.value, 8)});
    case kWideReachTlv:
      return hash_wide_reach(tlv.value, 0, count);
    case kMtReachTlv:
      return hash_wide_reach(skip(tlv.value, 2), leading(tlv.value, 2), count);
    default:
      return 0;
  }
}

template <typename Enum>
std::uint64_t number(Enum value) {
  return static_cast<std::uint64_t>(value);
}

}  // namespace

Change ChangeFilter::update(std::uint64_t lsp_id, bool overloaded, ByteView tlvs) {
  const bool first_fragment = (lsp_id & 0xffU) == 0;
  Digest digest;
  if (first_fragment) {
    digest = {hash({overloaded ? 2U : 1U}), 1};
  }
  wire::RouterIdFinder finder;
  capabilities_.clear();
  wire::for_each_tlv(tlvs, [&](const wire::Tlv& tlv) {
    digest.topology += hash_links(tlv, digest.links);
    finder.offer(tlv);
    if (tlv.type == wire::kRouterCapabilityTlv) {
      wire::decode_router_capability(tlv.value, code_points_, capabilities_);
    } else if (tlv.type == wire::kMultiTopologyTlv && first_fragment) {
      wire::for_each_topology_entry(tlv.value, [&](std::uint16_t, std::uint16_t entry) {
        const std::uint64_t item = hash({tlv.type, std::uint64_t{entry} | kAttachedBit});
        digest.topology += item;
        digest.advertisements += item;
      });
    }
  });
  if (finder.router_id() != 0) {
    digest.topology += hash({UINT64_MAX, number(finder.source()), finder.router_id()});
  }
  add_capabilities(digest);

  Digest& stored = digests_[lsp_id];
  const Change change = compare(stored, digest);
  stored = digest;
  return change;
}

Change ChangeFilter::remove(std::uint64_t lsp_id) {
  const auto stored = digests_.extract(lsp_id);
  return stored.empty() ? Change{} : compare(stored.mapped(), {});
}

Change ChangeFilter::compare(const Digest& before, const Digest& after) {
  const bool lost_link = after.links < before.links;
  const bool gained_link = before.links < after.links;
  return {before.topology != after.topology, before.advertisements != after.advertisements,
          lost_link, before.given_up != after.given_up, gained_link};
}

void ChangeFilter::add_capabilities(Digest& digest) const {
  using wire::MrtSubTlv;
  std::uint64_t shaping = 0;
  for (const wire::MrtProfile& item : capabilities_.profiles) {
    shaping += hash({number(MrtSubTlv::kProfile), item.topology, item.profile, item.priority,
                     item.red_mt_id, item.blue_mt_id});
  }
  for (const wire::IneligibleLink& item : capabilities_.ineligible_links) {
    shaping += hash({number(MrtSubTlv::kIneligible), item.topology, item.neighbor,
                     item.metric.value_or(UINT32_MAX)});
  }
  digest.topology += shaping;
  digest.advertisements += shaping;

  for (const wire::ConvergenceTime& item : capabilities_.convergence_times) {
    digest.advertisements +=
        hash({number(MrtSubTlv::kConvergence), item.topology, item.milliseconds, item.notice});
  }
  for (const wire::ColourAddress& item : capabilities_.addresses) {
    const ByteView octets = item.address.view();
    digest.advertisements +=
        hash({number(MrtSubTlv::kAddress), item.topology, item.profile, number(item.colour),
              item.rank, octets.size(), leading(octets, 8), leading(skip(octets, 8), 8)});
  }
  for (const wire::TunnelEnd& item : capabilities_.tunnels) {
    digest.advertisements += hash({number(MrtSubTlv::kTunnel), item.topology, item.profile,
                                   number(item.ipv4), number(item.ipv6), number(item.takes_turns)});
  }
  for (const wire::GivenUp& item : capabilities_.given_up) {
    digest.given_up += hash({item.topology, item.profile, number(item.ipv6), item.system_id});
  }
  digest.advertisements += digest.given_up;
  for (const wire::MrtReject& item : capabilities_.rejects) {
    digest.advertisements +=
        hash({UINT32_MAX, number(item.sub_tlv), number(item.fault), item.length});
  }
}

}  // namespace detour::mrt
