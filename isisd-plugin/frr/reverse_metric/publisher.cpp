// SPDX-License-Identifier: GPL-2.0-or-later
// Publishes an instance's changed offsets: first the LSPs, then the hellos.
#include "frr/reverse_metric/publisher.hpp"

#include <algorithm>
#include <vector>

#include "frr/reverse_metric/metric_change.hpp"
#include "frr/support/lists.hpp"
#include "reverse_metric/spf_order.hpp"

namespace detour::frr::reverse_metric {
namespace {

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

bool Publisher::pay_for_neighbor(Receiver& receiver, Causes causes, Time now) {
  const auto pay = [&](auto& own, auto& shared) {
    return shared.allows(now) && own.spend(now) && shared.spend(now);
  };
  return (causes.received_step && !causes.received && pay(receiver.step_budget, received_steps_)) ||
         ((causes.received_step || causes.received) &&
          pay(receiver.change_budget, received_rebuilds_));
}

void Publisher::publish() {
  struct Pseudonode {
    isis_circuit* lan;
    int level;
    Rebuild rebuild;
  };
  PerLevel<Rebuild> own;
  std::vector<Pseudonode> pseudonodes;
  const Time now = Clock::now();
  const Causes of_area = Area::of(area_).take_causes();
  bool paid_for_local = false;

  for (isis_circuit& circuit : elements<isis_circuit>(area_.circuit_list)) {
    Interface& interface = Interface::of(circuit);
    const Causes causes = interface.take_causes();
    std::optional<bool> granted;
    const auto at_once = [&] {
      if (!granted) {
        const bool local = causes.local || of_area.local;
        // Our own steps keep their own pace.
        granted = causes.local_step || of_area.local_step;
        paid_for_local = paid_for_local || (!*granted && local && local_rebuilds_.spend(now));
        granted = *granted || (local && paid_for_local) ||
                  pay_for_neighbor(interface.receiver(), causes, now);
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
void Publisher::lsp_is_replaced(const isis_lsp& lsp, isis_tlvs& replacement) {
  if (!Area::of(area_).config().receive || !ordered_spfs_[lsp.level].allows(Clock::now())) {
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
