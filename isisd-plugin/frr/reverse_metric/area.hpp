// SPDX-License-Identifier: GPL-2.0-or-later
// Publishes an instance's changed offsets: first the LSPs, then the hellos.
#pragma once

#include "frr/counted.hpp"
#include "frr/reverse_metric/circuit.hpp"
#include "frr/timer.hpp"
#include "reverse_metric/budget.hpp"

namespace detour::frr::reverse_metric {

// A change skips lsp-gen-interval and spf-interval while its budget lasts, and waits for them
// after that. Neighbours have a budget apart, so that none can hold up the operator's own drain.
class Area : public Counted {
 public:
  static Area& of(isis_area& area);
  static void forget(isis_area& area);

  explicit Area(isis_area& area);

  void configure(const AreaConfig& config);
  [[nodiscard]] const AreaConfig& config() const { return config_; }

  // Changes made in one turn of the event loop go out together.
  void publish_soon();

  // Times the SPF that follows, if the new LSP differs from the old in a link's metric.
  void lsp_is_replaced(const isis_lsp& lsp, isis_tlvs& replacement);

 private:
  void publish();

  isis_area& area_;
  AreaConfig config_;
  Budget<30> local_rebuilds_;
  Budget<30> received_rebuilds_;
  PerLevel<Budget<30>> ordered_spfs_;
  Timer publish_timer_;
};

}  // namespace detour::frr::reverse_metric
