// SPDX-License-Identifier: GPL-2.0-or-later
// The checks that a link and a router have in common.
#pragma once

#include <string>

#include "frr/mrt/forwarding/colour_use.hpp"
#include "frr/reverse_metric/proof/findings.hpp"
#include "frr/reverse_metric/steps/stepper.hpp"
#include "reverse_metric/traffic.hpp"

namespace detour::frr::reverse_metric {

// Nothing is drained before its last step.
void report_progress(const Progress& progress, Findings& findings);

// `what` is "this link" or "this router".
void check_colours(const isis_area& area, const mrt::ColourUse& colours, const std::string& what,
                   Findings& findings);

// That there is a whole second of measurement.
void check_measurable(const TrafficMeter& meter, const std::string& failure, Findings& findings);

}  // namespace detour::frr::reverse_metric
