// SPDX-License-Identifier: GPL-2.0-or-later
// The database, the ways round, the kernel, the trees and the packets must all agree.
#include "frr/reverse_metric/proof/link.hpp"

#include <system_error>

#include "frr/reverse_metric/proof/database.hpp"
#include "frr/reverse_metric/proof/evidence.hpp"
#include "frr/reverse_metric/proof/kernel.hpp"
#include "frr/reverse_metric/proof/watcher.hpp"

namespace detour::frr::reverse_metric {
namespace {

void check_settled(const Interface& interface, Findings& findings) {
  const isis_circuit& circuit = interface.circuit();
  for (const Subject& subject : unsettled_subjects(interface)) {
    if (const auto progress = Stepper::of(*circuit.area).progress(&circuit, subject.level())) {
      report_progress(*progress, findings);
    } else {
      findings.both_ways("One direction is moving, and the other follows in a moment.");
    }
  }
}

// Silence alone proves nothing, since echoes may be filtered.
void check_echo(const isis_area& area, const WayRound& round, LinkWatch& watch,
                Findings& findings) {
  using Outcome = Echo::Outcome;
  const bool ipv6 = round.plane.family == AF_INET6;
  const auto outcome = watch.outcome(round.neighbor, ipv6);
  const std::string neighbor = display_name(area, round.neighbor);
  if (const auto objection = objection_to(area, round);
      objection && outcome != Outcome::kCameRound) {
    findings.both_ways(*objection);
  } else if (outcome == Outcome::kCameOverLink) {
    findings.inbound(neighbor + " still answers over this link for " + describe(round.plane) + ".");
  } else if (outcome == Outcome::kPending) {
    findings.both_ways("The way round to " + neighbor + " is being tested. Look again.");
  } else if (outcome == Outcome::kSilent &&
             watch.outcome(round.neighbor, !ipv6) == Outcome::kCameRound) {
    findings.both_ways("The way round to " + neighbor + " does not carry " + describe(round.plane) +
                       ": only the other family's echoes come back.");
  }
}

void check_kernel(const isis_circuit& circuit, Findings& findings) {
  try {
    if (const auto route = find_kernel_route(*circuit.interface, RouteKind::kIsis)) {
      findings.outbound("This router's kernel still has IS-IS routes over this link, such as " +
                        *route + ". If they stay, look for errors in zebra's log.");
    } else if (const auto standby = find_kernel_route(*circuit.interface, RouteKind::kStandby)) {
      if (const auto active = find_kernel_route(*circuit.interface, RouteKind::kOverride)) {
        findings.outbound("A failure is being repaired over this link, as for " + *active + ".");
      } else {
        findings.note("Idle standby routes lead over this link, such as that of " + *standby +
                      ". Unplugging it takes away their protection.");
      }
    }
  } catch (const std::system_error& error) {
    findings.outbound(std::string("The kernel's routes cannot be read: ") + error.what() + ".");
  }
}

std::string packets(std::uint64_t rate, const char* verb) {
  return "Packets still " + std::string(verb) + " on this link, " + std::to_string(rate) +
         " a second.";
}

}  // namespace

LinkProof prove_link(const Interface& interface, Survey& survey) {
  isis_circuit& circuit = interface.circuit();
  LinkProof proof;
  Findings& findings = proof.findings;
  if (if_is_operative(circuit.interface) == 0) {
    findings.note("The link is down.");
    return proof;
  }
  LinkWatch& watch = Watcher::of(*circuit.area).watch(circuit);
  watch.sample();
  proof.outbound_rate = watch.outbound.packets_per_second();
  proof.inbound_rate = watch.inbound.packets_per_second();
  check_settled(interface, findings);
  if (findings.has_any()) {
    return proof;
  }

  const std::vector<WayRound> unproved = check_database(interface, survey, findings);
  const bool database_agrees = !findings.has_any();
  watch.test(database_agrees ? unproved : std::vector<WayRound>(), survey);
  for (const WayRound& round : unproved) {
    check_echo(*circuit.area, round, watch, findings);
  }
  // With a full BGP table this is the dearest check.
  if (!findings.has_outbound()) {
    check_kernel(circuit, findings);
  }
  if (database_agrees && is_in_service(*circuit.area, {&circuit})) {
    check_colours(*circuit.area, watch.colours, "this link", findings);
  }

  const bool unexplained = !findings.has_any();
  check_measurable(watch.inbound, watch.failure, findings);
  if (proof.outbound_rate > 0) {
    findings.outbound(packets(proof.outbound_rate, "leave"));
  }
  if (proof.inbound_rate > 0) {
    findings.inbound(packets(proof.inbound_rate, "arrive"));
  }
  if (unexplained && proof.outbound_rate + proof.inbound_rate > 0) {
    findings.note(
        std::string("They follow no shortest path. If they go on, look for a static or "
                    "BGP route, or a tunnel") +
        (is_lan(circuit) ? ", a host on the LAN, or a member with an unpatched FRR." : "."));
  }
  return proof;
}

}  // namespace detour::frr::reverse_metric
