// SPDX-License-Identifier: GPL-2.0-or-later
// Follows the rules of isisd's SPF for which LSPs and which of their TLVs count.
#include "frr/lsdb/reader.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <utility>

#include "frr/frr.hpp"
#include "frr/lsdb/prefetch.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr {
namespace {

using topology::AdvertisedPrefix;
using topology::NodeId;

// One node's live fragments, fragment 0 first.
using Fragments = std::span<const isis_lsp* const>;

constexpr topology::Metric kMaxPrefixMetric = 0xfe000000;
constexpr std::size_t kTypicalEntriesPerNode = 4;

std::vector<const isis_lsp*> live_fragments(isis_area& area, int level) {
  std::vector<const isis_lsp*> live = live_lsps(area, level);
  const isis_lsp* first = nullptr;
  std::erase_if(live, [&](const isis_lsp* lsp) {
    first = LSP_FRAGMENT(lsp->hdr.lsp_id) == 0 ? lsp : first;
    return first == nullptr ||
           std::memcmp(first->hdr.lsp_id, lsp->hdr.lsp_id, topology::kNodeIdSize) != 0;
  });
  return live;
}

template <typename Visitor>
void for_each_node(Fragments live, Visitor visit) {
  for (std::size_t first = 0, limit = 0; first < live.size(); first = limit) {
    do {
      ++limit;
    } while (limit < live.size() && LSP_FRAGMENT(live[limit]->hdr.lsp_id) != 0);
    visit(node_id_of(live[first]->hdr.lsp_id), live.subspan(first, limit - first));
  }
}

bool speaks(const isis_tlvs& tlvs, int family) {
  const std::span protocols(tlvs.protocols_supported.protocols, tlvs.protocols_supported.count);
  return std::any_of(protocols.begin(), protocols.end(), [&](std::uint8_t protocol) {
    return (protocol == NLPID_IP && family != AF_INET6) ||
           (protocol == NLPID_IPV6 && family != AF_INET);
  });
}

// Topology 0 has TLVs of its own; the others share theirs.
const isis_item_list* items_of(std::uint16_t mt_id, const isis_item_list& standard,
                               isis_mt_item_list& others) {
  return mt_id == ISIS_MT_IPV4_UNICAST ? &standard : isis_lookup_mt_items(&others, mt_id);
}

struct Membership {
  bool takes_part = false;
  bool overloaded = false;
};

Membership membership_of(const isis_lsp& first, std::uint16_t mt_id, int family) {
  if (LSP_PSEUDO_ID(first.hdr.lsp_id) != 0) {
    return {true, false};
  }
  if (mt_id == ISIS_MT_IPV4_UNICAST) {
    return {speaks(*first.tlvs, family), ISIS_MASK_LSP_OL_BIT(first.hdr.lsp_bits) != 0};
  }
  const isis_mt_router_info* info = isis_tlvs_lookup_mt_router_info(first.tlvs, mt_id);
  return {info != nullptr, info != nullptr && info->overload};
}

class LinkReader {
 public:
  LinkReader(const isis_area& area, topology::Builder& builder) : area_(area), builder_(builder) {}

  // The transition style lists each link twice, so a narrow entry counts only toward a neighbour
  // that has no wide one.
  void read(Fragments fragments, std::uint16_t mt_id) {
    const bool reads_narrow = area_.oldmetric != 0 && mt_id == ISIS_MT_IPV4_UNICAST;
    wide_neighbors_.clear();
    for (const isis_lsp* lsp : area_.newmetric != 0 ? fragments : Fragments{}) {
      for (const isis_extended_reach& entry : items<isis_extended_reach>(
               items_of(mt_id, lsp->tlvs->extended_reach, lsp->tlvs->mt_reach))) {
        builder_.add_entry(node_id_of(entry.id), entry.metric);
        if (reads_narrow) {
          wide_neighbors_.push_back(node_id_of(entry.id));
        }
      }
    }
    if (reads_narrow) {
      read_narrow(fragments);
    }
  }

 private:
  void read_narrow(Fragments fragments) {
    std::sort(wide_neighbors_.begin(), wide_neighbors_.end());
    for (const isis_lsp* lsp : fragments) {
      for (const auto& entry : items<isis_oldstyle_reach>(&lsp->tlvs->oldstyle_reach)) {
        const NodeId neighbor = node_id_of(entry.id);
        if (!std::binary_search(wide_neighbors_.begin(), wide_neighbors_.end(), neighbor)) {
          builder_.add_entry(neighbor, entry.metric);
        }
      }
    }
  }

  const isis_area& area_;
  topology::Builder& builder_;
  std::vector<NodeId> wide_neighbors_;
};

template <typename Item>
void add_prefixes(const isis_item_list* list, NodeId router, std::vector<AdvertisedPrefix>& found) {
  for (const Item& item : items<Item>(list)) {
    topology::Prefix prefix{.ipv6 = std::is_same_v<Item, isis_ipv6_reach>,
                            .length = static_cast<std::uint8_t>(item.prefix.prefixlen)};
    std::memcpy(prefix.address.data(), &item.prefix.prefix, sizeof item.prefix.prefix);
    // RFC 5305 keeps a prefix with a larger metric out of routing.
    if (item.metric <= kMaxPrefixMetric) {
      found.push_back({prefix, item.metric, router});
    }
  }
}

}  // namespace

std::vector<const isis_lsp*> live_lsps(isis_area& area, int level) {
  lspdb_head* database = &area.lspdb[level - 1];
  prefetch_index(*database);
  std::vector<const isis_lsp*> live;
  live.reserve(lspdb_count(database));
  for (isis_lsp* lsp = lspdb_first(database); lsp != nullptr; lsp = lspdb_next(database, lsp)) {
    if (is_live(*lsp)) {
      live.push_back(lsp);
    }
  }
  return live;
}

wire::ByteView flooded_tlvs(const isis_lsp& lsp) {
  constexpr std::size_t kHeaderSize = ISIS_FIXED_HDR_LEN + ISIS_LSP_HDR_LEN;
  if (!is_live(lsp) || lsp.pdu == nullptr) {
    return {};
  }
  const wire::ByteView pdu(STREAM_DATA(lsp.pdu),
                           std::min<std::size_t>(lsp.pdu->endp, lsp.hdr.pdu_len));
  return pdu.subspan(std::min(kHeaderSize, pdu.size()));
}

topology::Topology read_topology(isis_area& area, int level, std::uint16_t mt_id,
                                 const FragmentVisitor& visit, int family,
                                 std::vector<topology::OneWayEntry>* one_way) {
  const std::vector<const isis_lsp*> live = live_fragments(area, level);
  topology::Builder builder;
  builder.reserve(live.size(), live.size() * kTypicalEntriesPerNode);
  LinkReader links(area, builder);
  topology::NodeIndex index = 0;
  for_each_node(live, [&](NodeId id, Fragments fragments) {
    prefetch_links({fragments.data(), live.data() + live.size()});
    const Membership membership = membership_of(*fragments.front(), mt_id, family);
    builder.add_node({id, membership.overloaded});
    if (membership.takes_part) {
      // One pseudonode LSP serves every topology.
      links.read(fragments, id.is_pseudonode() ? ISIS_MT_IPV4_UNICAST : mt_id);
    }
    for (const isis_lsp* lsp : visit ? fragments : Fragments{}) {
      visit(index, *lsp);
    }
    ++index;
  });
  return std::move(builder).build(one_way);
}

std::vector<AdvertisedPrefix> read_prefixes(isis_area& area, int level, std::uint16_t mt_id) {
  std::vector<AdvertisedPrefix> found;
  for_each_node(live_fragments(area, level), [&](NodeId id, Fragments fragments) {
    if (id.is_pseudonode() || !membership_of(*fragments.front(), mt_id, AF_UNSPEC).takes_part) {
      return;
    }
    for (const isis_lsp* lsp : fragments) {
      isis_tlvs& tlvs = *lsp->tlvs;
      if (area.oldmetric != 0 && mt_id == ISIS_MT_IPV4_UNICAST) {
        add_prefixes<isis_oldstyle_ip_reach>(&tlvs.oldstyle_ip_reach, id, found);
        add_prefixes<isis_oldstyle_ip_reach>(&tlvs.oldstyle_ip_reach_ext, id, found);
      }
      if (area.newmetric != 0) {
        add_prefixes<isis_extended_ip_reach>(
            items_of(mt_id, tlvs.extended_ip_reach, tlvs.mt_ip_reach), id, found);
        add_prefixes<isis_ipv6_reach>(items_of(mt_id, tlvs.ipv6_reach, tlvs.mt_ipv6_reach), id,
                                      found);
      }
    }
  });
  return found;
}

std::vector<NodeId> read_attached(isis_area& area, std::uint16_t mt_id) {
  std::vector<NodeId> attached;
  for_each_node(live_fragments(area, IS_LEVEL_1), [&](NodeId id, Fragments fragments) {
    const isis_lsp& first = *fragments.front();
    const isis_mt_router_info* info = isis_tlvs_lookup_mt_router_info(first.tlvs, mt_id);
    if (!id.is_pseudonode() &&
        ((first.hdr.lsp_bits & LSPBIT_ATT) != 0 || (info != nullptr && info->attached))) {
      attached.push_back(id);
    }
  });
  return attached;
}

isis_lsp* find_lsp(isis_area& area, int level, NodeId node) {
  std::array<std::uint8_t, topology::kNodeIdSize + 1> lsp_id{};
  wire::write_big_endian(lsp_id, node.value << 8U);
  isis_lsp* lsp = lsp_search(&area.lspdb[level - 1], lsp_id.data());
  return lsp != nullptr && is_live(*lsp) ? lsp : nullptr;
}

bool is_live(const isis_lsp& lsp) {
  return lsp.hdr.seqno != 0 && lsp.hdr.rem_lifetime != 0 && lsp.tlvs != nullptr;
}

topology::MaxMetric max_metric_of(const isis_area& area) {
  return area.spf_exclude_max_metric ? topology::MaxMetric::kExcluded : topology::MaxMetric::kUsed;
}

}  // namespace detour::frr
