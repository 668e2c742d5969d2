// SPDX-License-Identifier: GPL-2.0-or-later
// One interface's Reverse Metric: joins what is configured, heard, sent and advertised.
#include "frr/reverse_metric/interface.hpp"

#include <algorithm>

#include "frr/reverse_metric/windows.hpp"
#include "frr/support/names.hpp"
#include "reverse_metric/move.hpp"

namespace detour::frr::reverse_metric {
namespace {

Windows::Place place_of(const isis_circuit& circuit) {
  return {circuit.interface->vrf->name, circuit.interface->name};
}

}  // namespace

Interface::Interface(isis_circuit& circuit) : circuit_(circuit) { read_window(); }

void Interface::changed(bool& cause) {
  cause = true;
  if (circuit_.area != nullptr) {
    Area::of(*circuit_.area).publish_soon();
  }
}

void Interface::configure(InterfaceConfig config) {
  const bool starts_ldp_sync = config.ldp_sync && !config_.ldp_sync;
  if (config.encoding != config_.encoding) {
    sender_.encoding_changed();
  }
  config_ = std::move(config);
  if (starts_ldp_sync) {
    automatic_.ldp_sync_was_configured();
    ask_ldp();
  }
  automatic_.advance();
  changed(causes_.local);
}

void Interface::drain_for(std::chrono::seconds duration, bool hurried) {
  Windows::of_links().open(place_of(circuit_), Clock::now() + duration);
  read_window();
  hurried_ = hurried;
  changed(causes_.local);
}

void Interface::read_window() {
  hurried_ = false;
  automatic_.set_window(Windows::of_links().end(place_of(circuit_)));
}

void Interface::link_changed(bool up) {
  automatic_.link_changed(up);
  changed(causes_.local);
  if (!up) {
    // The circuit may come back as another type, which keeps its hellos under other levels.
    receiver_.forget_all();
    return;
  }
  ask_ldp();
  // isisd has scheduled the first hello already. No LSP lists the link yet.
  for (const int level : kLevels) {
    in_effect_[level] = wanted(level);
    update_hello(level);
  }
}

// The Area will not publish this interface again, so its offsets end here.
void Interface::leave_area() {
  in_effect_ = {};
  for (const int level : kLevels) {
    update_hello(level);
    reporter_.received(level, {}, Clock::now());
  }
}

void Interface::adjacency_changed(const isis_adjacency& adjacency) {
  note(receiver_.adjacency_changed(adjacency));
  if (adjacency.adj_state == ISIS_ADJ_UP && automatic_.adjacency_came_up()) {
    ask_ldp();
  }
}

void Interface::hello_accepted(const isis_adjacency& adjacency, wire::ByteView tlvs) {
  note(receiver_.hear(adjacency, tlvs, config_.encoding));
}

void Interface::note(Receiver::News news) {
  if (news != Receiver::News::kNone) {
    // A sender of steps waits until our LSP shows the last one.
    const bool step = news == Receiver::News::kStep && !lsps_were_behind_;
    changed(step ? causes_.received_step : causes_.received);
  }
}

void Interface::ask_ldp() {
  if (automatic_settings().ldp_sync && isis_zclient->sock >= 0) {
    isis_ldp_sync_state_req_msg(&circuit_);
  }
}

// ldpd runs in the default VRF only, and isisd itself handles point-to-point links.
AutomaticSettings Interface::automatic_settings() const {
  AutomaticSettings settings{.on_link_up = config_.on_link_up};
  if (config_.ldp_sync && circuit_.area != nullptr && is_lan(circuit_) &&
      circuit_.interface->vrf->vrf_id == VRF_DEFAULT) {
    settings.ldp_sync = true;
    settings.ldp_hold_down = ldp_hold_down(circuit_);
  }
  return settings;
}

std::optional<Sending> Interface::wanted(int level) const {
  return wanted_with(level, automatic_.source());
}

std::optional<Sending> Interface::wanted_with(int level, std::optional<Source> source) const {
  if (circuit_.is_passive != 0) {
    return std::nullopt;
  }
  const SendingLink link{.lan = is_lan(circuit_),
                         .runs_level = {{runs_level(circuit_, 1), runs_level(circuit_, 2)}},
                         .style = metric_style(*circuit_.area),
                         .has_te_metric = configured_entry(circuit_, level).te_metric.has_value()};
  if (link.lan && !link.runs_level[level]) {
    return std::nullopt;
  }
  return choose_sending(config_, link, level, source);
}

void Interface::put_in_effect(int level, const std::optional<Sending>& sending, bool as_step) {
  if (sent_offset(sending) != sent_offset(in_effect_[level]) && is_in_service(circuit_, level)) {
    far_end(level);
    far_ends_[level].expect(far_entries(level), link(level), sent_offset(sending));
  }
  in_effect_[level] = sending;
  (as_step ? causes_.local_step : causes_.local) = true;
}

Link Interface::link(int level) const {
  const Area& area = Area::of(*circuit_.area);
  return {.self = own_id(*circuit_.area),
          .lan = is_lan(circuit_),
          .dis = is_dis(circuit_, level),
          .configured = configured_entry(circuit_, level),
          .te_enabled = te_enabled(circuit_),
          .style = metric_style(*circuit_.area),
          .dialect = config_.encoding.dialect,
          .policy = receive_policy(area.config(), config_),
          .sending = in_effect_[level],
          .received = receiver_.received(level),
          .neighbor_values = &config_.neighbors,
          .router_offset = area.offset()};
}

void Interface::add_to_hello(int level, isis_tlvs& tlvs) const {
  sender_.add_to_hello(hello_level(circuit_, level), config_.encoding, tlvs);
}

Drift Interface::own_lsp_drift(int level) const { return entries_.own_drift(level, link(level)); }

Drift Interface::pseudonode_lsp_drift(int level) const {
  return entries_.pseudonode_drift(level, link(level));
}

bool Interface::lsps_are_behind(int level) const {
  return own_lsp_drift(level) != Drift::kNone || pseudonode_lsp_drift(level) != Drift::kNone;
}

bool Interface::hello_must_wait(int level) const {
  return std::any_of(kLevels.begin(), kLevels.end(), [&](int served) {
    return hello_level(circuit_, served) == level && own_lsp_drift(served) != Drift::kNone &&
           !up_adjacencies(circuit_, served).empty();
  });
}

void Interface::update_hello(int level) {
  sender_.set(level, hello_level(circuit_, level) == level ? in_effect_[level] : std::nullopt);
}

void Interface::announce() {
  hurried_ = hurried_ && (in_effect_[1] != wanted(1) || in_effect_[2] != wanted(2));
  lsps_were_behind_ = lsps_are_behind(1) || lsps_are_behind(2);
  for (const int level : kLevels) {
    if (!hello_must_wait(level)) {
      update_hello(level);
      sender_.flush(level);
    }
    far_end(level);

    // One report serves a point-to-point link, by the metric of a level that it runs.
    Link now = link(is_lan(circuit_) || runs_level(circuit_, level) ? level : 2);
    if (hello_level(circuit_, level) != level) {
      now.received = {};
    }
    if (const auto again = reporter_.received(level, now, Clock::now())) {
      report_timer_.start_at(*again);
    }
  }
}

FarEntries Interface::far_entries(int level) const {
  std::vector<const isis_circuit*> plain;
  for (isis_circuit* other : parallel_circuits(circuit_, level)) {
    const Link link = Interface::of(*other).link(level);
    if (!link.sending && link.received.empty()) {
      plain.push_back(other);
    }
  }
  return {circuit_, level, std::move(plain)};
}

const FarEnd& Interface::far_end(int level) {
  FarEnd& far = far_ends_[level];
  if (!is_in_service(circuit_, level)) {
    far.stop_waiting();
    return far;
  }
  far.meet(listed_neighbor(circuit_, level));
  if (far.is_awaited() && !hello_must_wait(hello_level(circuit_, level))) {
    far.observe(far_entries(level),
                std::chrono::seconds(circuit_.area->lsp_gen_interval[level - 1]));
  }
  return far;
}

}  // namespace detour::frr::reverse_metric
