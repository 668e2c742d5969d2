// SPDX-License-Identifier: GPL-2.0-or-later
// One interface's Reverse Metric: joins what is configured, heard, sent and advertised.
#pragma once

#include <optional>
#include <utility>

#include "frr/reverse_metric/area.hpp"
#include "frr/reverse_metric/entries.hpp"
#include "frr/reverse_metric/far_end.hpp"
#include "frr/reverse_metric/receiver.hpp"
#include "frr/reverse_metric/sender.hpp"

namespace detour::frr::reverse_metric {

// It lives as long as isisd's circuit, which outlasts its link and even its area. An event only
// records what happened and asks the Area to publish, so nothing re-enters isisd from a hook.
class Interface : public KeptFor<Interface, isis_circuit> {
 public:
  explicit Interface(isis_circuit& circuit);

  void configure(InterfaceConfig config);
  void drain_for(std::chrono::seconds duration, bool hurried);
  void read_window();

  void link_changed(bool up);
  void leave_area();
  void adjacency_changed(const isis_adjacency& adjacency);
  void hello_accepted(const isis_adjacency& adjacency, wire::ByteView tlvs);
  void ldp_reported(bool in_sync) { automatic_.ldp_reported(in_sync); }
  void ask_ldp();

  void add_to_hello(int level, isis_tlvs& tlvs) const;
  void adjust_entry(int level, isis_lsp_reach& reach) {
    entries_.adjust(level, link(level), reach);
  }

  [[nodiscard]] isis_circuit& circuit() const { return circuit_; }
  [[nodiscard]] const Automatic& automatic() const { return automatic_; }
  [[nodiscard]] Receiver& receiver() { return receiver_; }
  Causes take_causes() { return std::exchange(causes_, {}); }

  // The rest need the circuit to be in an area.

  // What is in effect follows what is wanted, at the Stepper's pace.
  [[nodiscard]] std::optional<Sending> wanted(int level) const;
  [[nodiscard]] std::optional<Sending> wanted_with(int level, std::optional<Source> source) const;
  [[nodiscard]] bool wants_drain() const { return wanted(1) || wanted(2); }
  [[nodiscard]] const std::optional<Sending>& in_effect(int level) const {
    return in_effect_[level];
  }
  void put_in_effect(int level, const std::optional<Sending>& sending, bool as_step);
  // The drain was typed with `now`, and has yet to take effect.
  [[nodiscard]] bool is_hurried() const { return hurried_; }

  [[nodiscard]] Link link(int level) const;
  [[nodiscard]] Drift own_lsp_drift(int level) const;
  [[nodiscard]] Drift pseudonode_lsp_drift(int level) const;
  [[nodiscard]] bool lsps_are_behind(int level) const;
  // Lets hellos follow an LSP that is up to date, and reports what has changed.
  void announce();

  // For a level at which the link is in service.
  [[nodiscard]] FarEntries far_entries(int level) const;
  // Up to date with the database.
  const FarEnd& far_end(int level);

 private:
  [[nodiscard]] AutomaticSettings automatic_settings() const;
  [[nodiscard]] bool hello_must_wait(int level) const;
  void update_hello(int level);
  void note(Receiver::News news);
  void changed(bool& cause);

  isis_circuit& circuit_;
  InterfaceConfig config_;
  Causes causes_;
  PerLevel<std::optional<Sending>> in_effect_;
  bool hurried_ = false;
  bool lsps_were_behind_ = false;  // At the last announcement.

  Reporter reporter_{circuit_};
  Receiver receiver_{circuit_, reporter_};
  Sender sender_{circuit_, reporter_};
  Entries entries_{circuit_};
  PerLevel<FarEnd> far_ends_;
  Automatic automatic_{[this] { return automatic_settings(); }, [this] { changed(causes_.local); }};
  Timer report_timer_{[this] { changed(causes_.received); }};
};

}  // namespace detour::frr::reverse_metric
