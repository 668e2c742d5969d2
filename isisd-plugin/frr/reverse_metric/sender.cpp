// SPDX-License-Identifier: GPL-2.0-or-later
// The offset in one interface's hellos.
#include "frr/reverse_metric/sender.hpp"

#include <utility>

namespace detour::frr::reverse_metric {

void Sender::set(int level, std::optional<Sending> sending) {
  if (sending && sending->withheld) {
    sending.reset();
  }
  if (sending == in_hello_[level]) {
    return;
  }
  const auto before = std::exchange(in_hello_[level], sending);
  if (!before || !sending || before->value != sending->value || before->source != sending->source) {
    reporter_.sent(level, before, sending);
    hello_due_[level] = true;
  }
}

void Sender::encoding_changed() {
  for (const int level : kLevels) {
    hello_due_[level] = in_hello_[level].has_value();
  }
}

void Sender::flush(int level) {
  const bool sends =
      circuit_.state == C_STATE_UP && circuit_.is_passive == 0 &&
      (is_lan(circuit_) ? runs_level(circuit_, level) : circuit_.circ_type == CIRCUIT_T_P2P);
  if (std::exchange(hello_due_[level], false) && sends) {
    send_hello_sched(&circuit_, level, 0);
  }
}

void Sender::add_to_hello(int level, wire::ReverseMetricEncoding encoding, isis_tlvs& tlvs) const {
  if (const auto& sending = in_hello_[level]) {
    const auto encoded = wire::encode(sending->value, encoding.dialect);
    isis_tlvs_add_raw(&tlvs, encoding.type(), encoded.octets.data(), encoded.size);
  }
}

}  // namespace detour::frr::reverse_metric
