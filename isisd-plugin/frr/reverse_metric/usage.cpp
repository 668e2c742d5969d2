// SPDX-License-Identifier: GPL-2.0-or-later
// Gathers from isisd what the core needs to judge whether an interface still carries traffic.
#include "frr/reverse_metric/usage.hpp"

#include <algorithm>
#include <set>

#include "frr/lists.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/names.hpp"
#include "frr/reverse_metric/interface.hpp"
#include "frr/reverse_metric/spf_tree.h"

namespace detour::frr::reverse_metric {
namespace {

// The metric of the neighbour's entry that names this very link, as a detour neighbour's does.
std::optional<Metric> identified_metric(isis_lsp& lsp, std::uint16_t mt_id,
                                        const isis_circuit& circuit) {
  struct Search {
    const isis_circuit& circuit;
    std::optional<Metric> metric;
  } search{circuit, {}};
  const auto visit = [](const std::uint8_t* id, std::uint32_t metric, bool /*narrow*/,
                        isis_ext_subtlvs* sub_tlvs, void* context) noexcept -> int {
    auto& [link, found] = *static_cast<Search*>(context);
    if (node_id_of(id) == own_id(*link.area) && sub_tlvs != nullptr &&
        (sub_tlvs->status & EXT_LLRI) != 0 &&
        sub_tlvs->local_llri == link.u.p2p.neighbor->ext_circuit_id &&
        sub_tlvs->remote_llri == static_cast<std::uint32_t>(link.idx)) {
      found = std::min(found.value_or(metric), metric);
    }
    return LSP_ITER_CONTINUE;
  };
  isis_lsp_iterate_is_reach(&lsp, mt_id, visit, &search);
  return search.metric;
}

// A router advertises a link's subnet at the link's configured metric. A subnet on the link is
// wider than one address; an unnumbered link has none.
std::optional<Metric> subnet_metric(isis_lsp& lsp, std::uint16_t mt_id,
                                    const isis_circuit& circuit) {
  struct Search {
    const isis_circuit& circuit;
    std::optional<Metric> metric;
  } search{circuit, {}};
  const auto visit = [](const prefix* advertised, std::uint32_t metric, bool /*external*/,
                        isis_subtlvs* /*sub_tlvs*/, void* context) noexcept -> int {
    auto& [link, found] = *static_cast<Search*>(context);
    for (const prefix& own :
         elements<prefix>(advertised->family == AF_INET ? link.ip_addrs : link.ipv6_non_link)) {
      if (!is_host_route(&own) && own.prefixlen == advertised->prefixlen &&
          prefix_match(advertised, &own) != 0) {
        found = std::max(found.value_or(metric), metric);
      }
    }
    return LSP_ITER_CONTINUE;
  };
  for (const int family : {AF_INET, AF_INET6}) {
    isis_lsp_iterate_ip_reach(&lsp, family, mt_id, visit, &search);
  }
  return search.metric;
}

void tell_parallel_links_apart(const isis_circuit& circuit, int level, std::uint16_t mt_id,
                               Attachment& attachment) {
  const auto parallel = parallel_circuits(circuit, level);
  if (parallel.empty()) {
    return;
  }
  isis_lsp* lsp =
      isis_root_system_lsp(&circuit.area->lspdb[level - 1], circuit.u.p2p.neighbor->sysid);
  if (lsp == nullptr) {
    return;
  }
  attachment.inbound_metric = identified_metric(*lsp, mt_id, circuit);
  for (isis_circuit* other : parallel) {
    const Link link = Interface::of(*other).link(level);
    if (!link.sending && link.received.empty() && adj_has_mt(other->u.p2p.neighbor, mt_id)) {
      if (const auto metric = subnet_metric(*lsp, mt_id, *other)) {
        attachment.other_inbound_metrics.push_back(*metric);
      }
    }
  }
}

}  // namespace

const PathsThrough& UsageSurvey::paths(isis_area& area, int level, std::uint16_t mt_id) {
  const std::tuple key{&area, level, mt_id};
  if (!paths_.contains(key)) {
    paths_.try_emplace(key, read_topology(area, level, mt_id), own_id(area), max_metric_of(area));
  }
  return paths_.at(key);
}

Usage UsageSurvey::usage_of(isis_circuit& circuit, int level) {
  std::set<std::uint16_t> topologies;
  for (const isis_adjacency* adjacency : up_adjacencies(circuit, level)) {
    topologies.insert(adjacency->mt_set, adjacency->mt_set + adjacency->mt_count);
  }

  Usage usage;
  const isis_circuit_reach& reach = circuit.reach[level - 1];
  for (const std::uint16_t mt_id : topologies) {
    Attachment attachment{.neighbor = node_id_of(reach.id)};
    if (reach.advertised) {
      attachment.advertised = reach.metric;
    }
    tell_parallel_links_apart(circuit, level, mt_id, attachment);
    usage.add(paths(*circuit.area, level, mt_id).usage_of(attachment));
  }
  // This also covers an SPF that is still due, and a way round that lacks an address family.
  usage.outbound = usage.outbound || (!topologies.empty() && detour_spf_uses(&circuit, level));
  return usage;
}

}  // namespace detour::frr::reverse_metric
