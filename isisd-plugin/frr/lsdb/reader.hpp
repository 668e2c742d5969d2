// SPDX-License-Identifier: GPL-2.0-or-later
// Reads isisd's link-state database into plain values.
#pragma once

#include <sys/socket.h>

#include <cstdint>
#include <functional>
#include <vector>

#include "topology/builder.hpp"
#include "topology/prefix.hpp"
#include "topology/spf.hpp"
#include "topology/topology.hpp"
#include "wire/bytes.hpp"

struct isis_area;
struct isis_lsp;

namespace detour::frr {

// Neither purged, nor expired, nor only a placeholder for one that has been requested.
bool is_live(const isis_lsp& lsp);

// In order of LSP ID, whether or not their fragment 0 is live.
std::vector<const isis_lsp*> live_lsps(isis_area& area, int level);

// The fragment's TLVs as they are flooded, since isisd's parsed form drops unknown sub-TLVs. Empty
// unless it is live.
wire::ByteView flooded_tlvs(const isis_lsp& lsp);

// Told of each live fragment, in order of LSP ID, with the index that its node has in the topology.
// The fragment's `tlvs` is never null.
using FragmentVisitor = std::function<void(topology::NodeIndex, const isis_lsp&)>;

// Every node whose fragment 0 is live, and the links that isisd's SPF would follow in topology
// `mt_id` of `level` (1 or 2). A change of prefixes alone gives an equal result. In topology 0, a
// router has links only if it supports `family`; AF_UNSPEC is IPv4 or IPv6.
topology::Topology read_topology(isis_area& area, int level, std::uint16_t mt_id,
                                 const FragmentVisitor& visit = {}, int family = AF_UNSPEC,
                                 std::vector<topology::OneWayEntry>* one_way = nullptr);

// The IPv4 and IPv6 prefixes that those routers advertise in the topology.
std::vector<topology::AdvertisedPrefix> read_prefixes(isis_area& area, int level,
                                                      std::uint16_t mt_id);

// The routers that level 1's default route leads to.
std::vector<topology::NodeId> read_attached(isis_area& area, std::uint16_t mt_id);

// A node's fragment 0, or null unless that is live.
isis_lsp* find_lsp(isis_area& area, int level, topology::NodeId node);

// What isisd's SPF does with metric 16777215.
topology::MaxMetric max_metric_of(const isis_area& area);

}  // namespace detour::frr
