// SPDX-License-Identifier: GPL-2.0-or-later
// Answers "may I unplug it?" for an interface that has a drain, over all its levels.
#pragma once

#include <cstdint>

#include "frr/reverse_metric/interface.hpp"
#include "frr/reverse_metric/proof/findings.hpp"
#include "frr/reverse_metric/proof/survey.hpp"

namespace detour::frr::reverse_metric {

struct LinkProof {
  Findings findings;
  // Packets a second.
  std::uint64_t outbound_rate = 0;
  std::uint64_t inbound_rate = 0;
};

LinkProof prove_link(const Interface& interface, Survey& survey);

}  // namespace detour::frr::reverse_metric
