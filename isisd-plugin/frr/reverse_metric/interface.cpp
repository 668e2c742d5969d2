// SPDX-License-Identifier: GPL-2.0-or-later
// One interface's Reverse Metric: its configuration, what it hears, and what it has advertised.
#include "frr/reverse_metric/interface.hpp"

#include <algorithm>
#include <memory>
#include <unordered_map>

#include "frr/names.hpp"
#include "frr/reverse_metric/area.hpp"

namespace detour::frr::reverse_metric {
namespace {

std::unordered_map<const isis_circuit*, std::unique_ptr<Interface>> interfaces;

std::chrono::milliseconds until(Time time) {
  return std::chrono::ceil<std::chrono::milliseconds>(time - Clock::now());
}

auto find_neighbor(std::vector<Received>& received, const isis_adjacency& adjacency) {
  return std::find_if(received.begin(), received.end(), [&](const Received& one) {
    return one.neighbor == router_id_of(adjacency.sysid);
  });
}

}  // namespace

Interface& Interface::of(isis_circuit& circuit) {
  auto& interface = interfaces[&circuit];
  if (!interface) {
    interface = std::make_unique<Interface>(circuit);
  }
  return *interface;
}

void Interface::forget(isis_circuit& circuit) { interfaces.erase(&circuit); }

void Interface::forget_all() { interfaces.clear(); }

Interface::Interface(isis_circuit& circuit)
    : circuit_(circuit),
      reporter_(circuit),
      automatic_timer_([this] { advance_automatic_drains(); }),
      report_timer_([this] { changed(pending_.received); }) {}

void Interface::changed(bool& kind) {
  kind = true;
  if (circuit_.area != nullptr) {
    Area::of(*circuit_.area).publish_soon();
  }
}

void Interface::configure(InterfaceConfig config) {
  const bool starts_ldp_sync = config.ldp_sync && !config_.ldp_sync;
  if (config.encoding != config_.encoding) {
    for (const int level : kLevels) {
      hello_due_[level] = in_hello_[level].has_value();
    }
  }
  config_ = std::move(config);
  if (starts_ldp_sync) {
    automatic_drains_.ldp_sync_was_configured(Clock::now());
    ask_ldp();
  }
  advance_automatic_drains();
  changed(pending_.local);
}

void Interface::drain_for(std::chrono::seconds duration) {
  automatic_drains_.open_window(Clock::now() + duration);
  advance_automatic_drains();
}

void Interface::clear_drain() {
  automatic_drains_.close_window();
  advance_automatic_drains();
}

void Interface::link_changed(bool up) {
  if (up) {
    automatic_drains_.link_came_up(Clock::now());
    ask_ldp();
  } else {
    automatic_drains_.link_went_down();
    // The circuit may come back as another type, which keeps its hellos under other levels.
    received_ = {};
  }
  advance_automatic_drains();
  changed(pending_.local);
  // isisd has scheduled the first hello already. No LSP lists the link yet.
  if (up) {
    for (const int level : kLevels) {
      update_hello(level);
    }
  }
}

// The Area will not publish this interface again, so its offsets end here.
void Interface::leave_area() {
  for (const int level : kLevels) {
    set_hello(level, std::nullopt);
    reporter_.received(level, {}, Clock::now());
  }
}

void Interface::adjacency_changed(const isis_adjacency& adjacency) {
  auto& received = received_[hello_level(adjacency.level)];
  if (const auto known = find_neighbor(received, adjacency); known != received.end()) {
    remember(adjacency,
             adjacency.adj_state == ISIS_ADJ_DOWN ? std::nullopt : std::optional(known->value));
  }
  if (adjacency.adj_state == ISIS_ADJ_UP &&
      automatic_drains_.adjacency_came_up(automatic_settings(), Clock::now())) {
    ask_ldp();
    advance_automatic_drains();
  }
}

void Interface::hello_accepted(const isis_adjacency& adjacency, wire::ByteView tlvs) {
  auto [value, fault] = wire::find_reverse_metric(tlvs, config_.encoding);
  if (fault) {
    ++malformed_count_;
    last_fault_ = fault;
    reporter_.malformed(router_id_of(adjacency.sysid), *fault, Clock::now());
  }
  if (value && !is_lan(circuit_)) {
    value->whole_lan = false;
  }
  remember(adjacency, value);
}

void Interface::remember(const isis_adjacency& adjacency,
                         const std::optional<ReverseMetric>& value) {
  auto& received = received_[hello_level(adjacency.level)];
  const auto known = find_neighbor(received, adjacency);
  if (value) {
    const Received latest{router_id_of(adjacency.sysid), wire::read_big_endian(adjacency.snpa),
                          adjacency.adj_state == ISIS_ADJ_UP, *value};
    if (known == received.end()) {
      received.push_back(latest);
    } else if (std::exchange(*known, latest) == latest) {
      return;
    }
  } else if (known != received.end()) {
    received.erase(known);
  } else {
    return;
  }
  if (debug.on) {
    zlog_debug("ISIS-RM: %s: %s now sends %s", circuit_.interface->name,
               to_string(router_id_of(adjacency.sysid)).c_str(),
               value ? describe(*value).c_str() : "nothing");
  }
  changed(pending_.received);
}

void Interface::ldp_reported(bool in_sync) {
  automatic_drains_.ldp_reported(in_sync, Clock::now());
  advance_automatic_drains();
}

void Interface::ask_ldp() {
  if (automatic_settings().ldp_sync && zclient->sock >= 0) {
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

void Interface::advance_automatic_drains() {
  const auto [drain, look_again] = automatic_drains_.advance(automatic_settings(), Clock::now());
  const auto source = [](const auto& one) {
    return one ? std::optional(one->source) : std::nullopt;
  };
  if (source(std::exchange(automatic_, drain)) != source(drain)) {
    changed(pending_.local);
  }
  if (look_again) {
    automatic_timer_.start(until(*look_again));
  } else {
    automatic_timer_.cancel();
  }
}

std::optional<Sending> Interface::wanted_sending(int level) const {
  if (circuit_.is_passive != 0) {
    return std::nullopt;
  }
  const SendingLink link{.lan = is_lan(circuit_),
                         .runs_level = {{runs_level(circuit_, 1), runs_level(circuit_, 2)}},
                         .style = metric_style(circuit_),
                         .has_te_metric = configured_entry(circuit_, level).te_metric.has_value()};
  if (link.lan && !link.runs_level[level]) {
    return std::nullopt;
  }
  return choose_sending(config_, link, level,
                        automatic_ ? std::optional(automatic_->source) : std::nullopt);
}

Link Interface::link(int level) const {
  return {.self = own_id(*circuit_.area),
          .lan = is_lan(circuit_),
          .dis = is_dis(circuit_, level),
          .configured = configured_entry(circuit_, level),
          .te_enabled = te_enabled(circuit_),
          .style = metric_style(circuit_),
          .dialect = config_.encoding.dialect,
          .policy = receive_policy(Area::of(*circuit_.area).config(), config_),
          .sending = wanted_sending(level),
          .received = received_[hello_level(level)],
          .neighbor_values = &config_.neighbors};
}

void Interface::add_to_hello(int level, isis_tlvs& tlvs) const {
  if (const auto& sending = in_hello_[hello_level(level)]) {
    const auto encoded = wire::encode(sending->value, config_.encoding.dialect);
    isis_tlvs_add_raw(&tlvs, config_.encoding.type(), encoded.octets.data(), encoded.size);
  }
}

Interface::Advertised Interface::advertise(Entry entry) const {
  const auto bit = Area::of(*circuit_.area).config().link_overload_bit;
  const bool marked = std::exchange(entry.overloaded, false) && bit;
  return {entry, static_cast<std::uint16_t>(marked ? 1U << *bit : 0)};
}

void Interface::adjust_entry(int level, isis_lsp_reach& reach) {
  const Link now = link(level);
  const NodeId neighbor = node_id_of(reach.id);
  const Advertised advertised =
      advertise(reach.pseudonode ? pseudonode_entry(now, neighbor) : own_entry(now));

  if (!reach.pseudonode) {
    in_own_lsp_[level] = advertised;
    if (!now.lan && !now.received.empty() && advertised.entry.metric != now.configured.metric) {
      identify_link(level, *reach.subtlvs);
    }
  } else if (neighbor == now.self) {
    // isisd starts each pseudonode LSP with itself.
    in_pseudonode_lsp_[level] = {{neighbor, advertised}};
    Area::of(*circuit_.area).publish_soon();
  } else {
    in_pseudonode_lsp_[level][neighbor] = advertised;
  }

  reach.metric = advertised.entry.metric;
  if (advertised.entry.te_metric) {
    reach.subtlvs->te_metric = *advertised.entry.te_metric;
    reach.subtlvs->status |= EXT_TE_METRIC;
  }
  if (advertised.link_attributes != 0) {
    reach.subtlvs->link_attrs |= advertised.link_attributes;
    reach.subtlvs->status |= EXT_LINK_ATTRS;
  }
}

// Lets the sender see which of several parallel links we have raised (RFC 5307, section 1.1).
void Interface::identify_link(int level, isis_ext_subtlvs& sub_tlvs) const {
  if (!circuit_.disable_threeway_adj && !parallel_circuits(circuit_, level).empty()) {
    sub_tlvs.local_llri = circuit_.idx;
    sub_tlvs.remote_llri = circuit_.u.p2p.neighbor->ext_circuit_id;
    sub_tlvs.status |= EXT_LLRI;
  }
}

Interface::Drift Interface::own_lsp_drift(int level) const {
  if (!runs_level(circuit_, level) || !circuit_.reach[level - 1].advertised) {
    return Drift::kNone;
  }
  const Advertised wanted = advertise(own_entry(link(level)));
  if (wanted == in_own_lsp_[level]) {
    return Drift::kNone;
  }
  return wanted.entry.metric > in_own_lsp_[level].entry.metric ? Drift::kHigher : Drift::kLower;
}

Interface::Drift Interface::pseudonode_lsp_drift(int level) const {
  Drift drift = Drift::kNone;
  if (runs_level(circuit_, level) && is_dis(circuit_, level)) {
    const Link now = link(level);
    for (const auto& [member, advertised] : in_pseudonode_lsp_[level]) {
      const Advertised wanted = advertise(pseudonode_entry(now, member));
      if (wanted != advertised) {
        drift = std::max(
            drift, wanted.entry.metric > advertised.entry.metric ? Drift::kHigher : Drift::kLower);
      }
    }
  }
  return drift;
}

bool Interface::hello_must_wait(int level) const {
  return std::any_of(kLevels.begin(), kLevels.end(), [&](int served) {
    return hello_level(served) == level && own_lsp_drift(served) != Drift::kNone &&
           !up_adjacencies(circuit_, served).empty();
  });
}

void Interface::update_hello(int level) {
  set_hello(level, hello_level(level) == level ? wanted_sending(level) : std::nullopt);
}

void Interface::set_hello(int level, const std::optional<Sending>& wanted) {
  if (wanted == in_hello_[level]) {
    return;
  }
  const auto before = std::exchange(in_hello_[level], wanted);
  if (!before || !wanted || before->value != wanted->value || before->source != wanted->source) {
    reporter_.sent(level, before, wanted);
    hello_due_[level] = true;
  }
}

void Interface::announce() {
  for (const int level : kLevels) {
    if (!hello_must_wait(level)) {
      update_hello(level);
      const bool sends =
          circuit_.state == C_STATE_UP && circuit_.is_passive == 0 &&
          (is_lan(circuit_) ? runs_level(circuit_, level) : circuit_.circ_type == CIRCUIT_T_P2P);
      if (std::exchange(hello_due_[level], false) && sends) {
        send_hello_sched(&circuit_, level, 0);
      }
    }

    // One report serves a point-to-point link, by the metric of a level that it runs.
    Link now = link(is_lan(circuit_) || runs_level(circuit_, level) ? level : 2);
    if (hello_level(level) != level) {
      now.received = {};
    }
    if (const auto again = reporter_.received(level, now, Clock::now())) {
      report_timer_.start(until(*again));
    }
  }
}

}  // namespace detour::frr::reverse_metric
