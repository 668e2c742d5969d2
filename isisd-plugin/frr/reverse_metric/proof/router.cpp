// SPDX-License-Identifier: GPL-2.0-or-later
// No transit path crosses the router, and it forwards no packet.
#include "frr/reverse_metric/proof/router.hpp"

#include <algorithm>

#include "frr/reverse_metric/proof/database.hpp"
#include "frr/reverse_metric/proof/evidence.hpp"
#include "frr/reverse_metric/proof/watcher.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

void check_attached_bit(isis_area& area, const Plane& plane, const topology::Topology& topology,
                        Findings& findings) {
  const std::vector<NodeId> attached = read_attached(area, plane.mt_id);
  if (std::find(attached.begin(), attached.end(), own_id(area)) == attached.end()) {
    return;
  }
  if (const auto user = find_default_user(topology, own_id(area), attached, max_metric_of(area))) {
    findings.both_ways("The attached bit draws the default route of " + display_name(area, *user) +
                       " here. " +
                       (attached.size() > 1 ? "Configure \"no attached-bit send\"."
                                            : "The area has no other way out."));
  }
}

// Whether the prefix is this router's own address, or the subnet of a link to other routers.
bool ends_here(const isis_area& area, const prefix& advertised) {
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    for (const prefix& own : elements<prefix>(
             advertised.family == AF_INET ? circuit.ip_addrs : circuit.ipv6_non_link)) {
      if (own.prefixlen == advertised.prefixlen && prefix_match(&advertised, &own) != 0 &&
          (circuit.is_passive == 0 || is_host_route(&own) || if_is_loopback(circuit.interface))) {
        return true;
      }
    }
  }
  return false;
}

void note_drawing_prefixes(isis_area& area, const Plane& plane, Findings& findings) {
  struct Search {
    const isis_area& area;
    std::size_t count = 0;
    char first[PREFIX_STRLEN] = "";
  } search{area};
  const auto visit = [](const prefix* advertised, std::uint32_t /*metric*/, bool /*external*/,
                        isis_subtlvs* /*sub_tlvs*/, void* context) noexcept -> int {
    auto& found = *static_cast<Search*>(context);
    if (!ends_here(found.area, *advertised) && found.count++ == 0) {
      prefix2str(advertised, found.first, sizeof found.first);
    }
    return LSP_ITER_CONTINUE;
  };
  if (isis_lsp* own = find_lsp(area, plane.level, own_id(area))) {
    isis_lsp_iterate_ip_reach(own, plane.family, plane.mt_id, visit, &search);
  }
  if (search.count > 0) {
    findings.note("Redistributed, leaked or passive prefixes still draw traffic here: " +
                  std::string(search.first) +
                  (search.count > 1 ? " and " + std::to_string(search.count - 1) + " more." : "."));
  }
}

}  // namespace

void check_dependants(isis_area& area, const Plane& plane, Survey& survey, Findings& findings) {
  const topology::Topology& topology = survey.topology(area, plane);
  if (const auto stranded = find_stranded(topology, own_id(area), max_metric_of(area));
      !stranded.empty()) {
    findings.both_ways("There is no other path to " + display_names(area, stranded) + " for " +
                       describe(plane) + ", so that would be cut off.");
  }
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (is_dis(circuit, plane.level) && is_in_service(circuit, plane.level)) {
      if (const auto users = other_users_of_lan(circuit, plane, survey)) {
        findings.both_ways(*users);
      }
    }
  }
  if (plane.level == 1) {
    check_attached_bit(area, plane, topology, findings);
  }
  note_drawing_prefixes(area, plane, findings);
}

RouterProof prove_router(isis_area& area, Survey& survey) {
  RouterProof proof;
  Findings& findings = proof.findings;
  RouterWatch& watch = Watcher::of(area).watch_router();
  watch.sample();
  proof.forwarded_rate = watch.forwarded.packets_per_second();
  if (Area::of(area).offset() != Area::of(area).wanted_offset()) {
    report_progress(
        Stepper::of(area).progress(nullptr, 1).value_or(Progress{Progress::Wait::kSearch}),
        findings);
    return proof;
  }

  for (const Plane& plane : planes_of(area)) {
    check_own_lsps(area, plane.level, findings);
    if (const auto transit =
            find_transit(survey.topology(area, plane), own_id(area), max_metric_of(area))) {
      findings.both_ways("The shortest path from " + display_name(area, transit->first) + " to " +
                         display_name(area, transit->second) + " still crosses this router.");
    }
    check_dependants(area, plane, survey, findings);
  }
  check_colours(area, watch.colours, "this router", findings);
  check_measurable(watch.forwarded, watch.failure, findings);
  if (proof.forwarded_rate > 0) {
    findings.both_ways("This router still forwards packets, " +
                       std::to_string(proof.forwarded_rate) + " a second.");
  }
  return proof;
}

}  // namespace detour::frr::reverse_metric
