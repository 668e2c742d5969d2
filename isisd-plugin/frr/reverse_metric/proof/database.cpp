// SPDX-License-Identifier: GPL-2.0-or-later
// In each plane: the LSPs add up, no shortest path crosses the link, and there is a way round.
#include "frr/reverse_metric/proof/database.hpp"

#include <algorithm>

#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

// What isisd would list the circuit with, if it built its LSP now.
std::optional<NodeId> neighbor_to_list(const isis_circuit& circuit, int level) {
  if (circuit.state != C_STATE_UP || circuit.is_passive != 0) {
    return std::nullopt;
  }
  if (is_lan(circuit)) {
    const NodeId lan = node_id_of(level == 1 ? circuit.u.bc.l1_desig_is : circuit.u.bc.l2_desig_is);
    return runs_level(circuit, level) && lan.is_pseudonode() ? std::optional(lan) : std::nullopt;
  }
  const isis_adjacency* peer =
      circuit.circ_type == CIRCUIT_T_P2P ? circuit.u.p2p.neighbor : nullptr;
  const bool up =
      peer != nullptr && peer->adj_state == ISIS_ADJ_UP && (peer->circuit_t & level) != 0;
  return up ? std::optional(router_id_of(peer->sysid)) : std::nullopt;
}

bool is_behind(isis_circuit& circuit, int level) {
  const auto listed = circuit.reach[level - 1].advertised
                          ? std::optional(listed_neighbor(circuit, level))
                          : std::nullopt;
  return (circuit.area->lsp_regenerate_pending[level - 1] != 0 &&
          listed != neighbor_to_list(circuit, level)) ||
         (is_dis(circuit, level) && circuit.lsp_regenerate_pending[level - 1] != 0) ||
         Interface::of(circuit).lsps_are_behind(level);
}

void check_far_lsps(const Interface& interface, const Plane& plane,
                    const topology::Topology& topology, Findings& findings) {
  const isis_circuit& circuit = interface.circuit();
  const isis_area& area = *circuit.area;
  const NodeId far = listed_neighbor(circuit, plane.level);
  if (is_lan(circuit)) {
    const topology::NodeIndex lan = topology.find(far);
    for (const NodeId member : neighbors_in(circuit, plane)) {
      const topology::NodeIndex node = topology.find(member);
      if (lan == topology::kNoNode || node == topology::kNoNode ||
          topology.arcs_between(lan, node).size() == 0) {
        findings.both_ways("The LSPs do not show " + display_name(area, member) +
                           " on the LAN yet. Look again.");
      }
    }
    return;
  }
  std::size_t up = 1;
  for (const isis_circuit* other : parallel_circuits(circuit, plane.level)) {
    up += static_cast<std::size_t>(adj_has_mt(other->u.p2p.neighbor, plane.mt_id));
  }
  const std::size_t listed = interface.far_entries(plane.level).toward_us(plane.mt_id).size();
  if (listed != up) {
    findings.inbound("The LSP of " + display_name(area, far) + " does not add up: it lists " +
                     std::to_string(listed) + " of the links to this router, and " +
                     std::to_string(up) + " are up. It may be waiting for its lsp-gen-interval.");
  }
}

std::string no_better_path(const Link& link) {
  return link.sending->value.metric < maximum_offset(link.style)
             ? "no other path is shorter. Send a larger offset."
             : "no other path is shorter, so it is the last resort. Provide another path first.";
}

std::string outbound_advice(const Link& link) {
  return "Traffic still leaves on this link: " +
         (link.sending->own
              ? no_better_path(link)
              : "inbound-only keeps this router's metric. Configure the drain without it.");
}

std::string inbound_advice(const Link& link, const Usage& usage, const std::string& neighbor) {
  const std::string metric = std::to_string(usage.inbound_metric);
  if (usage.maybe_parallel_link) {
    return "Traffic may still arrive on this link: " + neighbor + " has metric " + metric +
           " on one of the parallel links, and its LSP does not show which. Check it there.";
  }
  const std::string opening = "Traffic still arrives on this link: ";
  if (usage.inbound_metric >= std::min(link.sending->value.metric, maximum_offset(link.style))) {
    return opening + no_better_path(link);
  }
  return opening + (link.lan ? "the DIS, " + neighbor + "," : neighbor) +
         " has not raised its metric from " + metric +
         ". Configure \"reverse-metric receive\" there, with the same dialect" +
         (link.lan ? "." : ", or raise \"isis metric\" there.");
}

void check_paths(const Interface& interface, const Plane& plane, const PathsThrough& paths,
                 Findings& findings) {
  const isis_circuit& circuit = interface.circuit();
  Attachment attachment{listed_neighbor(circuit, plane.level),
                        circuit.reach[plane.level - 1].metric};
  if (!parallel_circuits(circuit, plane.level).empty()) {
    const FarEntries far = interface.far_entries(plane.level);
    attachment.inbound_metric = far.identified(plane.mt_id);
    attachment.other_inbound_metrics = far.of_other_links(plane.mt_id);
  }
  const Usage usage = paths.usage_of(attachment);
  const Link link = interface.link(plane.level);
  if (usage.unlisted) {
    findings.both_ways("The link is not in both ends' LSPs yet. Look again.");
  } else if (!link.sending) {
    if (usage.outbound || usage.inbound) {
      findings.both_ways("Level " + std::to_string(plane.level) +
                         " still uses this link, and has no offset.");
    }
  } else {
    if (usage.outbound) {
      findings.outbound(outbound_advice(link));
    }
    if (usage.inbound) {
      findings.inbound(
          inbound_advice(link, usage, display_name(*circuit.area, attachment.neighbor.router())));
    }
  }
}

}  // namespace

void check_own_lsps(isis_area& area, int level, Findings& findings) {
  for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (is_behind(circuit, level)) {
      findings.both_ways(std::string("This router's LSP does not show the last change on ") +
                         circuit.interface->name +
                         ": it is waiting for lsp-gen-interval. Look again.");
      return;
    }
  }
}

std::vector<WayRound> check_database(const Interface& interface, Survey& survey,
                                     Findings& findings) {
  const isis_circuit& circuit = interface.circuit();
  isis_area& area = *circuit.area;
  for (const int level : kLevels) {
    if (runs_level(circuit, level) && !up_adjacencies(circuit, level).empty()) {
      check_own_lsps(area, level, findings);
      if (!circuit.reach[level - 1].advertised) {
        findings.both_ways("The link is not in both ends' LSPs yet. Look again.");
      }
    }
  }
  if (findings.has_any()) {
    return {};
  }

  std::vector<WayRound> unproved;
  for (const Plane& plane : planes_of(area)) {
    if (neighbors_in(circuit, plane).empty()) {
      continue;
    }
    check_far_lsps(interface, plane, survey.topology(area, plane), findings);
    check_paths(interface, plane, survey.paths(area, plane), findings);
    for (WayRound& round : find_ways_round(interface, plane, survey)) {
      if (!round.way.exists()) {
        findings.both_ways(objection_to(area, round).value_or(""));
      } else if (!round.evidence.complete) {
        unproved.push_back(std::move(round));
      }
    }
    const auto& sending = interface.in_effect(plane.level);
    if (is_dis(circuit, plane.level) || (sending && sending->value.whole_lan)) {
      if (const auto users = other_users_of_lan(circuit, plane, survey)) {
        findings.both_ways(*users);
      }
    }
  }
  return unproved;
}

}  // namespace detour::frr::reverse_metric
