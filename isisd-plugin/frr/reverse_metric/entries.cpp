// SPDX-License-Identifier: GPL-2.0-or-later
// Metrics are computed as the LSP is built; isisd's own fields are never written.
#include "frr/reverse_metric/entries.hpp"

#include <algorithm>
#include <utility>

#include "frr/mrt/island/origination.hpp"
#include "frr/reverse_metric/area.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {

Entries::Advertised Entries::advertise(Entry entry) const {
  const auto bit = Area::of(*circuit_.area).config().link_overload_bit;
  const bool marked = std::exchange(entry.overloaded, false) && bit;
  return {entry, static_cast<std::uint16_t>(marked ? 1U << *bit : 0)};
}

Entries::Advertised Entries::advertise_own(const Link& link) const {
  const Entry entry = advertised_entry(link);
  Advertised advertised = advertise(entry);
  // To other MRT routers, 63 is an ordinary metric.
  advertised.outside_trees = entry.overloaded && link.style == MetricStyle::kNarrow;
  return advertised;
}

void Entries::adjust(int level, const Link& link, isis_lsp_reach& reach) {
  const NodeId neighbor = node_id_of(reach.id);
  const Advertised advertised =
      reach.pseudonode ? advertise(pseudonode_entry(link, neighbor)) : advertise_own(link);

  if (!reach.pseudonode) {
    in_own_lsp_[level] = advertised;
    mrt::set_link_drained(circuit_, level, advertised.outside_trees);
    if (!link.lan && !link.received.empty() && own_entry(link).metric != link.configured.metric) {
      identify_link(level, *reach.subtlvs);
    }
  } else if (neighbor == link.self) {
    // isisd starts each pseudonode LSP with itself.
    in_pseudonode_lsp_[level] = {{neighbor, advertised}};
    Area::of(*circuit_.area).publish_soon();
  } else {
    in_pseudonode_lsp_[level][neighbor] = advertised;
  }

  reach.metric = advertised.entry.metric;
  if (advertised.entry.te_metric) {
    reach.subtlvs->te_metric = *advertised.entry.te_metric;
    reach.subtlvs->status |= EXT_TE_METRIC;
  }
  if (advertised.link_attributes != 0) {
    reach.subtlvs->link_attrs |= advertised.link_attributes;
    reach.subtlvs->status |= EXT_LINK_ATTRS;
  }
}

// Lets the sender see which of several parallel links we have raised (RFC 5307, section 1.1).
void Entries::identify_link(int level, isis_ext_subtlvs& sub_tlvs) const {
  if (!circuit_.disable_threeway_adj && !parallel_circuits(circuit_, level).empty()) {
    sub_tlvs.local_llri = circuit_.idx;
    sub_tlvs.remote_llri = circuit_.u.p2p.neighbor->ext_circuit_id;
    sub_tlvs.status |= EXT_LLRI;
  }
}

Drift Entries::drift(const Advertised& from, const Advertised& to) {
  if (from == to) {
    return Drift::kNone;
  }
  return to.entry.metric > from.entry.metric ? Drift::kHigher : Drift::kLower;
}

Drift Entries::own_drift(int level, const Link& link) const {
  if (!runs_level(circuit_, level) || !circuit_.reach[level - 1].advertised) {
    return Drift::kNone;
  }
  return drift(in_own_lsp_[level], advertise_own(link));
}

Drift Entries::pseudonode_drift(int level, const Link& link) const {
  Drift largest = Drift::kNone;
  if (runs_level(circuit_, level) && link.dis) {
    for (const auto& [member, advertised] : in_pseudonode_lsp_[level]) {
      largest = std::max(largest, drift(advertised, advertise(pseudonode_entry(link, member))));
    }
  }
  return largest;
}

}  // namespace detour::frr::reverse_metric
