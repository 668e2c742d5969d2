// SPDX-License-Identifier: GPL-2.0-or-later
// The way from what an interface sends to what it should, as moves of one offset at a time.
#pragma once

#include <optional>

#include "reverse_metric/sending.hpp"

namespace detour::reverse_metric {

// Which entries follow the offset. A router drain moves its own.
struct Reach {
  bool own = false;
  bool sent = false;
  bool whole_lan = false;

  friend bool operator==(const Reach&, const Reach&) = default;
};

struct Move {
  Reach reach;
  Metric from = 0;
  Metric to = 0;
};

Metric own_offset(const std::optional<Sending>& sending);
Metric sent_offset(const std::optional<Sending>& sending);

// Nothing if both offsets are as wanted, though flags may differ. A link's two directions move
// together. A whole LAN and the own entry do not, since one path can cross both.
std::optional<Move> next_move(const std::optional<Sending>& now,
                              const std::optional<Sending>& wanted);

// `now`, with that offset wherever `reach` says.
std::optional<Sending> moved(const std::optional<Sending>& now,
                             const std::optional<Sending>& wanted, Reach reach, Metric offset);

}  // namespace detour::reverse_metric
