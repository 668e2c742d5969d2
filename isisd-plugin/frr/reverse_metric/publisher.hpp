// SPDX-License-Identifier: GPL-2.0-or-later
// Publishes an instance's changed offsets: first the LSPs, then the hellos.
#pragma once

#include "frr/reverse_metric/interface.hpp"

namespace detour::frr::reverse_metric {

// A change skips lsp-gen-interval and spf-interval while its budget lasts, and waits for them
// after that. Neighbours have a budget apart, so that none can hold up the operator's own drain.
class Publisher : public KeptFor<Publisher, isis_area> {
 public:
  explicit Publisher(isis_area& area) : area_(area) {}

  void publish();

  // Times the SPF that follows, if the new LSP differs from the old in a link's metric.
  void lsp_is_replaced(const isis_lsp& lsp, isis_tlvs& replacement);

 private:
  bool pay_for_neighbor(Receiver& receiver, Causes causes, Time now);

  isis_area& area_;
  Budget<30> local_rebuilds_;
  Budget<30> received_rebuilds_;
  Budget<200> received_steps_;
  PerLevel<Budget<30>> ordered_spfs_;
};

}  // namespace detour::frr::reverse_metric
