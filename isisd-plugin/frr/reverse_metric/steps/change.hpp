// SPDX-License-Identifier: GPL-2.0-or-later
// A difference between the offsets in effect and those wanted, and which entries it moves.
#pragma once

#include <optional>
#include <vector>

#include "frr/lsdb/planes.hpp"
#include "frr/reverse_metric/interface.hpp"
#include "reverse_metric/move.hpp"

namespace detour::frr::reverse_metric {

struct Subject {
  isis_circuit* circuit = nullptr;  // Null for the whole router.
  int levels = IS_LEVEL_1_AND_2;

  [[nodiscard]] bool has_level(int level) const { return (levels & level) != 0; }
  // Its levels have the same offsets, so one stands for them.
  [[nodiscard]] int level() const { return has_level(1) ? 1 : 2; }

  friend auto operator<=>(const Subject&, const Subject&) = default;
};

struct Change {
  Subject subject;
  Move move;
};

// The interface's levels that are not yet as wanted, together where they are alike.
std::vector<Subject> unsettled_subjects(const Interface& interface);
// Whether any traffic can be on it.
bool is_in_service(isis_area& area, const Subject& subject);
// Puts `offset` in effect wherever the change's move reaches.
void apply(isis_area& area, const Change& change, Metric offset, bool as_step);
// Puts what is wanted in effect on an interface.
void settle(const Subject& subject);

// Some of one node's entries, as plain values that stay good while isisd runs.
struct RisingEntries {
  struct One {
    NodeId neighbor;
    Metric metric;  // In the database now.
    Metric base;    // At offset 0.
  };

  NodeId node;
  std::vector<One> entries;
  Metric floor = 0;
  Metric ceiling = topology::kMaxLinkMetric;
};

struct LoopQuestion {
  Plane plane;
  std::vector<RisingEntries> rises;
};

// The move, ended early where a LAN member with an offset of its own starts or stops following.
Move within_one_set_of_entries(const Change& change);
// One for each plane, and for each entry that could be the far end's.
std::vector<LoopQuestion> questions_about(isis_area& area, const Change& change);

}  // namespace detour::frr::reverse_metric
