// SPDX-License-Identifier: GPL-2.0-or-later
// Reads one LSP, so it is cheap enough for every change.
#include "frr/reverse_metric/far_entries.hpp"

#include <algorithm>

#include "frr/lsdb/reader.hpp"
#include "frr/support/guard.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

struct Listed {
  NodeId neighbor;
  Metric metric;
  bool narrow;
  const isis_ext_subtlvs* sub_tlvs;
};

int collect(const std::uint8_t* id, std::uint32_t metric, bool narrow, isis_ext_subtlvs* sub_tlvs,
            void* entries) {
  static_cast<std::vector<Listed>*>(entries)->push_back({node_id_of(id), metric, narrow, sub_tlvs});
  return LSP_ITER_CONTINUE;
}

std::vector<Listed> entries_of(isis_lsp* lsp, std::uint16_t mt_id) {
  std::vector<Listed> entries;
  if (lsp != nullptr) {
    isis_lsp_iterate_is_reach(lsp, mt_id, guarded<collect, int{LSP_ITER_STOP}>, &entries);
  }
  // The transition style lists each link twice.
  if (std::any_of(entries.begin(), entries.end(), [](const Listed& one) { return !one.narrow; })) {
    std::erase_if(entries, [](const Listed& one) { return one.narrow; });
  }
  return entries;
}

std::optional<Metric> identified_metric(isis_lsp* lsp, std::uint16_t mt_id,
                                        const isis_circuit& circuit) {
  std::optional<Metric> found;
  for (const auto& [neighbor, metric, narrow, sub_tlvs] : entries_of(lsp, mt_id)) {
    if (neighbor == own_id(*circuit.area) && sub_tlvs != nullptr &&
        (sub_tlvs->status & EXT_LLRI) != 0 &&
        sub_tlvs->local_llri == circuit.u.p2p.neighbor->ext_circuit_id &&
        sub_tlvs->remote_llri == static_cast<std::uint32_t>(circuit.idx)) {
      found = std::min(found.value_or(metric), metric);
    }
  }
  return found;
}

// A subnet on the link is wider than one address; an unnumbered link has none.
std::optional<Metric> subnet_metric(isis_lsp* lsp, std::uint16_t mt_id,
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
    if (lsp != nullptr) {
      isis_lsp_iterate_ip_reach(lsp, family, mt_id, visit, &search);
    }
  }
  return search.metric;
}

}  // namespace

FarEntries::FarEntries(const isis_circuit& circuit, int level,
                       std::vector<const isis_circuit*> plain)
    : circuit_(circuit),
      level_(level),
      plain_(std::move(plain)),
      lsp_(find_lsp(*circuit.area, level, listed_neighbor(circuit, level))) {}

std::vector<std::uint16_t> FarEntries::topologies() const {
  if (is_lan(circuit_)) {
    return {ISIS_MT_IPV4_UNICAST};
  }
  const isis_adjacency& peer = *circuit_.u.p2p.neighbor;
  return {peer.mt_set, peer.mt_set + peer.mt_count};
}

std::vector<std::pair<NodeId, Metric>> FarEntries::all(std::uint16_t mt_id) const {
  std::vector<std::pair<NodeId, Metric>> entries;
  for (const Listed& entry : entries_of(lsp_, mt_id)) {
    entries.emplace_back(entry.neighbor, entry.metric);
  }
  return entries;
}

std::vector<Metric> FarEntries::toward_us(std::uint16_t mt_id) const {
  std::vector<Metric> metrics;
  for (const Listed& entry : entries_of(lsp_, mt_id)) {
    if (entry.neighbor == own_id(*circuit_.area)) {
      metrics.push_back(entry.metric);
    }
  }
  std::sort(metrics.begin(), metrics.end());
  return metrics;
}

std::vector<Metric> FarEntries::candidates(std::uint16_t mt_id) const {
  if (const auto metric = identified(mt_id)) {
    return {*metric};
  }
  std::vector<Metric> metrics = toward_us(mt_id);
  for (const Metric other : of_other_links(mt_id)) {
    const auto found = std::find(metrics.begin(), metrics.end(), other);
    if (found != metrics.end() && metrics.size() > 1) {
      metrics.erase(found);
    }
  }
  metrics.erase(std::unique(metrics.begin(), metrics.end()), metrics.end());
  return metrics;
}

std::optional<Metric> FarEntries::identified(std::uint16_t mt_id) const {
  return is_lan(circuit_) ? std::nullopt : identified_metric(lsp_, mt_id, circuit_);
}

std::vector<Metric> FarEntries::of_other_links(std::uint16_t mt_id) const {
  std::vector<Metric> metrics;
  for (const isis_circuit* other : parallel_circuits(circuit_, level_)) {
    auto metric = identified_metric(lsp_, mt_id, *other);
    if (!metric && std::find(plain_.begin(), plain_.end(), other) != plain_.end() &&
        adj_has_mt(other->u.p2p.neighbor, mt_id)) {
      metric = subnet_metric(lsp_, mt_id, *other);
    }
    if (metric) {
      metrics.push_back(*metric);
    }
  }
  return metrics;
}

std::optional<Metric> FarEntries::of_subnet(std::uint16_t mt_id) const {
  return subnet_metric(lsp_, mt_id, circuit_);
}

}  // namespace detour::frr::reverse_metric
