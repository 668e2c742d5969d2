// SPDX-License-Identifier: GPL-2.0-or-later
// The offset in one interface's hellos.
#pragma once

#include <optional>

#include "frr/reverse_metric/reporter.hpp"

namespace detour::frr::reverse_metric {

// Its levels are those of hello_level().
class Sender {
 public:
  Sender(isis_circuit& circuit, Reporter& reporter) : circuit_(circuit), reporter_(reporter) {}

  void set(int level, std::optional<Sending> sending);
  void encoding_changed();
  // Sends a hello at once, if the last one is out of date.
  void flush(int level);

  void add_to_hello(int level, wire::ReverseMetricEncoding encoding, isis_tlvs& tlvs) const;

 private:
  isis_circuit& circuit_;
  Reporter& reporter_;
  PerLevel<std::optional<Sending>> in_hello_;
  PerLevel<bool> hello_due_;
};

}  // namespace detour::frr::reverse_metric
