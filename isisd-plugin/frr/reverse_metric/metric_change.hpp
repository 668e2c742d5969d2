// SPDX-License-Identifier: GPL-2.0-or-later
// Recognises a new LSP that keeps a node's links and changes a metric.
#pragma once

#include <optional>

#include "frr/frr.hpp"

namespace detour::frr::reverse_metric {

struct MetricChange {
  bool rose = false;
  unsigned hops = 0;  // From this router to the link's nearer end.
};

// Nothing if a link came or went too: that is a failure or a repair, for isisd to time.
std::optional<MetricChange> find_metric_change(const isis_lsp& lsp, isis_tlvs& replacement);

}  // namespace detour::frr::reverse_metric
