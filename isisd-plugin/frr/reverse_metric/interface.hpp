// SPDX-License-Identifier: GPL-2.0-or-later
// One interface's Reverse Metric: its configuration, what it hears, and what it has advertised.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "frr/counted.hpp"
#include "frr/reverse_metric/circuit.hpp"
#include "frr/reverse_metric/reporter.hpp"
#include "frr/timer.hpp"
#include "reverse_metric/automatic.hpp"
#include "reverse_metric/budget.hpp"
#include "reverse_metric/link.hpp"

namespace detour::frr::reverse_metric {

// It lives as long as isisd's circuit, which outlasts its link and even its area. An event only
// records what happened and asks the Area to publish, so nothing re-enters isisd from a hook.
class Interface : public Counted {
 public:
  static Interface& of(isis_circuit& circuit);
  static void forget(isis_circuit& circuit);
  static void forget_all();

  explicit Interface(isis_circuit& circuit);

  void configure(InterfaceConfig config);
  void area_was_configured() { changed(pending_.local); }
  void drain_for(std::chrono::seconds duration);
  void clear_drain();

  void link_changed(bool up);
  void leave_area();
  void adjacency_changed(const isis_adjacency& adjacency);
  void hello_accepted(const isis_adjacency& adjacency, wire::ByteView tlvs);
  void ldp_reported(bool in_sync);
  void ask_ldp();

  void add_to_hello(int level, isis_tlvs& tlvs) const;
  void adjust_entry(int level, isis_lsp_reach& reach);

  // The rest need the circuit to be in an area.

  // What has changed since the last call.
  struct Changes {
    bool local = false;
    bool received = false;
  };
  Changes take_changes() { return std::exchange(pending_, {}); }
  Budget<10>& received_rebuilds() { return received_rebuilds_; }

  // Which way the entries would move if an LSP were built now.
  enum class Drift : std::uint8_t { kNone, kLower, kHigher };
  [[nodiscard]] Drift own_lsp_drift(int level) const;
  [[nodiscard]] Drift pseudonode_lsp_drift(int level) const;
  // Lets hellos follow an LSP that is up to date, and reports what has changed.
  void announce();

  [[nodiscard]] isis_circuit& circuit() const { return circuit_; }
  [[nodiscard]] Link link(int level) const;
  [[nodiscard]] const std::optional<AutomaticDrain>& automatic_drain() const { return automatic_; }
  [[nodiscard]] std::uint64_t malformed_count() const { return malformed_count_; }
  [[nodiscard]] std::optional<wire::ReverseMetricFault> last_fault() const { return last_fault_; }

 private:
  // An entry as an LSP carries it.
  struct Advertised {
    Entry entry;
    std::uint16_t link_attributes = 0;

    friend bool operator==(const Advertised&, const Advertised&) = default;
  };

  // A point-to-point link has one hello for both levels, and keeps it under level 1.
  [[nodiscard]] int hello_level(int level) const { return is_lan(circuit_) ? level : 1; }
  [[nodiscard]] std::optional<Sending> wanted_sending(int level) const;
  [[nodiscard]] AutomaticSettings automatic_settings() const;
  [[nodiscard]] Advertised advertise(Entry entry) const;
  [[nodiscard]] bool hello_must_wait(int level) const;
  void identify_link(int level, isis_ext_subtlvs& sub_tlvs) const;
  void remember(const isis_adjacency& adjacency, const std::optional<ReverseMetric>& value);
  void update_hello(int level);
  void set_hello(int level, const std::optional<Sending>& wanted);
  void advance_automatic_drains();
  void changed(bool& kind);

  isis_circuit& circuit_;
  InterfaceConfig config_;
  AutomaticDrains automatic_drains_;
  std::optional<AutomaticDrain> automatic_;
  PerLevel<std::vector<Received>> received_;
  std::uint64_t malformed_count_ = 0;
  std::optional<wire::ReverseMetricFault> last_fault_;

  Changes pending_;
  Budget<10> received_rebuilds_;
  PerLevel<Advertised> in_own_lsp_;
  PerLevel<std::map<NodeId, Advertised>> in_pseudonode_lsp_;
  PerLevel<std::optional<Sending>> in_hello_;
  PerLevel<bool> hello_due_;

  Reporter reporter_;
  Timer automatic_timer_;
  Timer report_timer_;
};

}  // namespace detour::frr::reverse_metric
