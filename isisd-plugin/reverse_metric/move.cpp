// SPDX-License-Identifier: GPL-2.0-or-later
// Offsets rise from the far end inward, and fall from this end outward.
#include "reverse_metric/move.hpp"

namespace detour::reverse_metric {
namespace {

bool covers_lan(const std::optional<Sending>& sending) {
  return sending && sending->value.whole_lan && sent_offset(sending) > 0;
}

}  // namespace

Metric own_offset(const std::optional<Sending>& sending) {
  return sending && sending->own ? sending->own->metric : 0;
}

Metric sent_offset(const std::optional<Sending>& sending) {
  return sending ? sending->value.metric : 0;
}

std::optional<Move> next_move(const std::optional<Sending>& now,
                              const std::optional<Sending>& wanted) {
  const Metric own = own_offset(now);
  const Metric sent = sent_offset(now);
  const bool whole_lan = covers_lan(sent > 0 ? now : wanted);
  // One TLV has one offset, so it changes its scope by way of 0.
  const Metric sent_goal = whole_lan == covers_lan(wanted) ? sent_offset(wanted) : 0;
  const Metric own_goal = own_offset(wanted);

  if (own == own_goal && sent == sent_goal) {
    return std::nullopt;
  }
  if (!whole_lan && own == sent && own_goal == sent_goal) {
    return Move{{.own = true, .sent = true}, own, own_goal};
  }
  if (sent_goal > sent || own == own_goal) {
    return Move{{.sent = true, .whole_lan = whole_lan}, sent, sent_goal};
  }
  return Move{{.own = true}, own, own_goal};
}

std::optional<Sending> moved(const std::optional<Sending>& now,
                             const std::optional<Sending>& wanted, Reach reach, Metric offset) {
  Sending next = now.value_or(Sending{.value = {}, .withheld = true});
  if (wanted) {
    next.source = wanted->source;
  }
  if (reach.own) {
    next.own = wanted && wanted->own ? wanted->own : next.own.value_or(ReverseMetric{});
    next.own->metric = offset;
  }
  if (reach.sent) {
    next.value = wanted ? wanted->value : next.value;
    next.value.metric = offset;
    next.value.whole_lan = reach.whole_lan;
    next.withheld = offset == 0;
    if (next.withheld) {
      next.value = {};
    }
  }
  return next_move(next, wanted) ? next : wanted;
}

}  // namespace detour::reverse_metric
