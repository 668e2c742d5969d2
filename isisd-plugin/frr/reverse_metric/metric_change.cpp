// SPDX-License-Identifier: GPL-2.0-or-later
// Recognises a new LSP that keeps a node's links and changes a metric.
#include "frr/reverse_metric/metric_change.hpp"

#include "frr/reverse_metric/spf_tree.h"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

struct Comparison {
  bool same_links = true;
  const std::uint8_t* changed_neighbor = nullptr;
  bool rose = false;

  template <typename Reach>
  void add(const isis_item_list* before, const isis_item_list* after) {
    const Reach* was = items<Reach>(before).head;
    const Reach* is = items<Reach>(after).head;
    for (; was != nullptr && is != nullptr; was = was->next, is = is->next) {
      same_links = same_links && node_id_of(was->id) == node_id_of(is->id);
      if (was->metric != is->metric && changed_neighbor == nullptr) {
        changed_neighbor = is->id;
        rose = is->metric > was->metric;
      }
    }
    same_links = same_links && was == nullptr && is == nullptr;
  }
};

// isisd's SPF goes straight to the members of its own LANs, without their pseudonodes.
bool is_own_lan(const isis_lsp& lsp) {
  for (const isis_circuit& circuit : elements<isis_circuit>(lsp.area->circuit_list)) {
    const isis_circuit_reach& reach = circuit.reach[lsp.level - 1];
    if (reach.advertised && node_id_of(reach.id) == node_id_of(lsp.hdr.lsp_id)) {
      return node_id_of(reach.id).is_pseudonode();
    }
  }
  return false;
}

}  // namespace

std::optional<MetricChange> find_metric_change(const isis_lsp& lsp, isis_tlvs& replacement) {
  if (lsp.tlvs == nullptr || lsp.hdr.rem_lifetime == 0) {
    return std::nullopt;
  }
  Comparison comparison;
  comparison.add<isis_extended_reach>(&lsp.tlvs->extended_reach, &replacement.extended_reach);
  comparison.add<isis_oldstyle_reach>(&lsp.tlvs->oldstyle_reach, &replacement.oldstyle_reach);
  for (const auto& topology : elements<isis_area_mt_setting>(lsp.area->mt_settings)) {
    comparison.add<isis_extended_reach>(isis_lookup_mt_items(&lsp.tlvs->mt_reach, topology.mtid),
                                        isis_lookup_mt_items(&replacement.mt_reach, topology.mtid));
  }
  if (!comparison.same_links || comparison.changed_neighbor == nullptr) {
    return std::nullopt;
  }

  MetricChange change{.rose = comparison.rose};
  const bool reachable =
      is_own_lan(lsp) || detour_spf_hops(lsp.area, lsp.level, lsp.hdr.lsp_id,
                                         comparison.changed_neighbor, &change.hops);
  return reachable ? std::optional(change) : std::nullopt;
}

}  // namespace detour::frr::reverse_metric
