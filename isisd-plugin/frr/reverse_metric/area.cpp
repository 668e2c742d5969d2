// SPDX-License-Identifier: GPL-2.0-or-later
// Publishes an instance's changed offsets: first the LSPs, then the hellos.
#include "frr/reverse_metric/area.hpp"

#include <algorithm>
#include <memory>
#include <unordered_map>
#include <vector>

#include "frr/lists.hpp"
#include "frr/reverse_metric/interface.hpp"
#include "frr/reverse_metric/metric_change.hpp"
#include "reverse_metric/spf_order.hpp"

namespace detour::frr::reverse_metric {
namespace {

using Drift = Interface::Drift;

std::unordered_map<const isis_area*, std::unique_ptr<Area>> areas;

// An LSP that no longer says what it should.
struct Rebuild {
  Drift drift = Drift::kNone;
  bool at_once = false;
};

void rebuild(isis_area& area, isis_circuit* lan, int level, Rebuild wanted) {
  if (wanted.drift == Drift::kNone) {
    return;
  }
  if (debug.on) {
    zlog_debug("ISIS-RM (%s): rebuilding the level-%d LSP of %s %s", area.area_tag, level,
               lan != nullptr ? lan->interface->name : "this router",
               wanted.at_once ? "at once" : "after lsp-gen-interval");
  }
  if (wanted.at_once) {
    isis_spf_schedule_msec(&area, level, spf_delay(0, wanted.drift == Drift::kHigher).count());
    if ((lan != nullptr ? lsp_regenerate_pseudo_now(lan, level)
                        : lsp_regenerate_now(&area, level)) == ISIS_OK) {
      return;
    }
  }
  if (lan != nullptr) {
    lsp_regenerate_schedule_pseudo(lan, level);
  } else if (area.lsp_regenerate_pending[level - 1] == 0) {
    // Each call restarts isisd's wait for 100 ms of quiet, which a flapping neighbour never gives.
    lsp_regenerate_schedule(&area, level, 0);
  }
}

}  // namespace

Area& Area::of(isis_area& area) {
  auto& state = areas[&area];
  if (!state) {
    state = std::make_unique<Area>(area);
  }
  return *state;
}

void Area::forget(isis_area& area) { areas.erase(&area); }

Area::Area(isis_area& area) : area_(area), publish_timer_([this] { publish(); }) {}

void Area::configure(const AreaConfig& config) {
  config_ = config;
  for (isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    Interface::of(circuit).area_was_configured();
  }
}

void Area::publish_soon() {
  if (!publish_timer_.running()) {
    publish_timer_.start({});
  }
}

void Area::publish() {
  struct Pseudonode {
    isis_circuit* lan;
    int level;
    Rebuild rebuild;
  };
  PerLevel<Rebuild> own;
  std::vector<Pseudonode> pseudonodes;
  const Time now = Clock::now();
  bool paid_for_local = false;

  for (isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    Interface& interface = Interface::of(circuit);
    const Interface::Changes changes = interface.take_changes();
    std::optional<bool> granted;
    const auto at_once = [&] {
      if (!granted) {
        paid_for_local = paid_for_local || (changes.local && local_rebuilds_.spend(now));
        granted = (changes.local && paid_for_local) ||
                  (changes.received && received_rebuilds_.allows(now) &&
                   interface.received_rebuilds().spend(now) && received_rebuilds_.spend(now));
      }
      return *granted;
    };
    for (const int level : kLevels) {
      if (const Drift drift = interface.own_lsp_drift(level); drift != Drift::kNone) {
        own[level] = {std::max(own[level].drift, drift), at_once() || own[level].at_once};
      }
      if (const Drift drift = interface.pseudonode_lsp_drift(level); drift != Drift::kNone) {
        pseudonodes.push_back({&circuit, level, {drift, at_once()}});
      }
    }
  }

  for (const int level : kLevels) {
    rebuild(area_, nullptr, level, own[level]);
  }
  for (const Pseudonode& pseudonode : pseudonodes) {
    rebuild(area_, pseudonode.lan, pseudonode.level, pseudonode.rebuild);
  }
  // isisd floods from events and sends hellos from timers, and events run first.
  for (isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    Interface::of(circuit).announce();
  }
}

// The two ends of a drained link send their LSPs moments apart. Left to spf-interval, a router
// would act on the first and loop packets with its neighbour until it may act on the second.
void Area::lsp_is_replaced(const isis_lsp& lsp, isis_tlvs& replacement) {
  if (!config_.receive || !ordered_spfs_[lsp.level].allows(Clock::now())) {
    return;
  }
  if (const auto change = find_metric_change(lsp, replacement)) {
    ordered_spfs_[lsp.level].spend(Clock::now());
    const auto delay = spf_delay(change->hops, change->rose);
    if (debug.on) {
      zlog_debug("ISIS-RM (%s): a metric changed %u hops away, so level-%d SPF runs in %d ms",
                 area_.area_tag, change->hops, lsp.level, static_cast<int>(delay.count()));
    }
    isis_spf_schedule_msec(&area_, lsp.level, delay.count());
  }
}

}  // namespace detour::frr::reverse_metric
