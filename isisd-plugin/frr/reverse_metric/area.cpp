// SPDX-License-Identifier: GPL-2.0-or-later
// One instance's Reverse Metric: its configuration and its router drain.
#include "frr/reverse_metric/area.hpp"

#include <vector>

#include "frr/mrt/island/origination.hpp"
#include "frr/reverse_metric/windows.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

Windows::Place place_of(const isis_area& area) { return {area.isis->name, area.area_tag}; }

}  // namespace

Area::Area(isis_area& area) : area_(area) {
  automatic_.link_changed(true);
  read_window();
}

void Area::configure(const AreaConfig& config) {
  config_ = config;
  automatic_.advance();
  changed();
}

void Area::changed() {
  causes_.local = true;
  publish_soon();
}

void Area::publish_soon() {
  if (!publish_timer_.running()) {
    publish_timer_.start({});
  }
}

void Area::drain_for(std::chrono::seconds duration, bool hurried) {
  Windows::of_routers().open(place_of(area_), Clock::now() + duration);
  read_window();
  hurried_ = hurried && offset_ != wanted_offset();
  changed();
}

void Area::read_window() {
  hurried_ = false;
  automatic_.set_window(Windows::of_routers().end(place_of(area_)));
}

bool Area::is_drained_for_good() const {
  return config_.router_drain && !config_.router_drain_on_startup;
}

const char* Area::drain_source() const {
  if (is_drained_for_good()) {
    return name_of(Source::kConfig);
  }
  if (const auto source = automatic_.source()) {
    return source == Source::kLinkUp ? "startup" : name_of(*source);
  }
  return nullptr;
}

std::optional<std::chrono::seconds> Area::drain_time_left() const {
  return is_drained_for_good() ? std::nullopt : automatic_.time_left();
}

Metric Area::full_offset() const {
  std::vector<Metric> metrics;
  for (const isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    for (const int level : kLevels) {
      if (circuit.is_passive == 0 && runs_level(circuit, level)) {
        metrics.push_back(configured_entry(circuit, level).metric);
      }
    }
  }
  return router_drain_offset(metric_style(area_), metrics);
}

Metric Area::wanted_offset() const { return drain_source() != nullptr ? full_offset() : 0; }

void Area::set_offset(Metric offset, bool as_step) {
  zlog_notice("ISIS (%s): router drain %s: offset %u", area_.area_tag,
              offset_ == 0 ? "started" : (offset == 0 ? "ended" : "changed"),
              offset == 0 ? offset_ : offset);
  offset_ = offset;
  hurried_ = false;
  (as_step ? causes_.local_step : causes_.local) = true;
  mrt::set_router_drained(area_, offset != 0);
}

}  // namespace detour::frr::reverse_metric
