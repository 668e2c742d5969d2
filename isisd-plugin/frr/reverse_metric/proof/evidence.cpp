// SPDX-License-Identifier: GPL-2.0-or-later
// The checks that a link and a router have in common.
#include "frr/reverse_metric/proof/evidence.hpp"

#include "frr/fast_reroute/drains.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {

void report_progress(const Progress& progress, Findings& findings) {
  const std::string step = "Step " + std::to_string(progress.step) + " of " +
                           std::to_string(progress.steps) + " is taken, with about " +
                           std::to_string(progress.time_left.count()) + " seconds to go";
  switch (progress.wait) {
    case Progress::Wait::kTurn:
      return findings.both_ways("The steps wait for another change on this router to end.");
    case Progress::Wait::kSearch:
      return findings.both_ways("The next loop-free step is being computed.");
    case Progress::Wait::kOwnLsp:
      return findings.both_ways(step + " once this router's LSP shows it.");
    case Progress::Wait::kFarEnd:
      return findings.both_ways(step + " once the far end shows it, or is seen to ignore it.");
    case Progress::Wait::kInterval:
      return findings.both_ways(step + ".");
  }
}

void check_colours(const isis_area& area, const mrt::ColourUse& colours, const std::string& what,
                   Findings& findings) {
  if (colours.is_moving()) {
    findings.both_ways("MRT's colour routes are still moving to new trees. Look again.");
  } else if (fast_reroute::are_routes_moving(area)) {
    findings.both_ways("Under fast reroute, routes are still taking their turns. Look again.");
  } else if (colours.is_in_trees()) {
    findings.both_ways("MRT's colour routes still use " + what +
                       ". Only the maximum offset takes it out of the trees.");
  } else if (const auto split = colours.find_split()) {
    findings.both_ways("Without " + what + ", " + display_name(area, split->first) + " and " +
                       display_name(area, split->second) +
                       " are in different MRT islands, with no colour routes between them.");
  }
}

void check_measurable(const TrafficMeter& meter, const std::string& failure, Findings& findings) {
  if (!failure.empty()) {
    findings.both_ways("Packets cannot be counted: " + failure + ".");
  } else if (!meter.covers_window()) {
    findings.both_ways("Packets have been counted for less than a second. Look again.");
  }
}

}  // namespace detour::frr::reverse_metric
