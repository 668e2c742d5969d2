// SPDX-License-Identifier: GPL-2.0-or-later
// A difference between the offsets in effect and those wanted, and which entries it moves.
#include "frr/reverse_metric/steps/change.hpp"

#include <algorithm>

#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

Metric headroom(const Link& link, Metric base) {
  return maximum_offset(link.style) - std::min(base, maximum_offset(link.style));
}

RisingEntries router_entries(isis_area& area, int level, const Move& move) {
  RisingEntries rise{own_id(area), {}};
  for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (is_in_service(circuit, level)) {
      const Link link = Interface::of(circuit).link(level);
      const Metric base = own_entry(link).metric;
      // The others are drained links, and stay a last resort.
      if (headroom(link, base) >= std::max(move.from, move.to) ||
          base < maximum_offset(link.style) / 2) {
        rise.entries.push_back(
            {listed_neighbor(circuit, level), circuit.reach[level - 1].metric, base});
      }
    }
  }
  return rise;
}

RisingEntries own_link_entry(const isis_circuit& circuit, int level, Link link) {
  link.sending.reset();
  const Metric base = link.configured.metric + link.router_offset;
  return {link.self,
          {{listed_neighbor(circuit, level), circuit.reach[level - 1].metric, base}},
          own_entry(link).metric - link.configured.metric,
          headroom(link, base)};
}

// What a member's entry stays at, whatever this router sends.
Metric floor_of(const Link& link, NodeId member, Metric metric) {
  const Metric sent = std::min(sent_offset(link.sending), maximum_offset(link.style));
  if (metric < sent) {
    return topology::kMaxLinkMetric;  // The DIS does not apply our offset to it.
  }
  return metric > sent ? metric : offset_by_others(link, member);
}

RisingEntries whole_lan_entries(const Interface& interface, int level, const Move& move) {
  const Link link = interface.link(level);
  RisingEntries rise{listed_neighbor(interface.circuit(), level), {}, 0, headroom(link, 0)};
  for (const auto& [member, metric] : interface.far_entries(level).all(ISIS_MT_IPV4_UNICAST)) {
    if (floor_of(link, member, metric) <= std::min(move.from, move.to)) {
      rise.entries.push_back({member, metric, 0});
    }
  }
  return rise;
}

std::vector<RisingEntries> far_choices(Interface& interface, const Plane& plane, const Move& move) {
  const int level = plane.level;
  const FarEntries entries = interface.far_entries(level);
  const FarEnd& far = interface.far_end(level);
  const Link link = interface.link(level);
  // At the start of a drain it gets another chance: it may have been configured since.
  if (sent_offset(link.sending) > 0 && far.is_ignoring(entries)) {
    return {};
  }
  if (move.reach.whole_lan) {
    return {whole_lan_entries(interface, level, move)};
  }
  std::vector<RisingEntries> choices;
  for (const auto& reading : far.readings(entries, link, link.lan ? 0 : plane.mt_id)) {
    choices.push_back({listed_neighbor(interface.circuit(), level),
                       {{link.self, reading.metric, reading.base}},
                       reading.floor,
                       headroom(link, reading.base)});
  }
  return choices;
}

}  // namespace

std::vector<Subject> unsettled_subjects(const Interface& interface) {
  std::vector<Subject> subjects;
  for (const int level : kLevels) {
    if (interface.in_effect(level) != interface.wanted(level)) {
      subjects.push_back({&interface.circuit(), level});
    }
  }
  if (subjects.size() == 2 && interface.in_effect(1) == interface.in_effect(2) &&
      interface.wanted(1) == interface.wanted(2)) {
    return {{&interface.circuit(), IS_LEVEL_1_AND_2}};
  }
  return subjects;
}

bool is_in_service(isis_area& area, const Subject& subject) {
  const auto serves = [&](const isis_circuit& circuit) {
    return std::any_of(kLevels.begin(), kLevels.end(), [&](int level) {
      return subject.has_level(level) && is_in_service(circuit, level);
    });
  };
  if (subject.circuit != nullptr) {
    return serves(*subject.circuit);
  }
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (serves(circuit)) {
      return true;
    }
  }
  return false;
}

void apply(isis_area& area, const Change& change, Metric offset, bool as_step) {
  if (change.subject.circuit == nullptr) {
    Area::of(area).set_offset(offset, as_step);
    return;
  }
  Interface& interface = Interface::of(*change.subject.circuit);
  for (const int level : kLevels) {
    if (change.subject.has_level(level)) {
      interface.put_in_effect(
          level,
          moved(interface.in_effect(level), interface.wanted(level), change.move.reach, offset),
          as_step);
    }
  }
}

void settle(const Subject& subject) {
  Interface& interface = Interface::of(*subject.circuit);
  for (const int level : kLevels) {
    if (subject.has_level(level)) {
      interface.put_in_effect(level, interface.wanted(level), false);
    }
  }
}

Move within_one_set_of_entries(const Change& change) {
  Move move = change.move;
  for (const int level : kLevels) {
    if (!move.reach.whole_lan || !change.subject.has_level(level) ||
        !is_in_service(*change.subject.circuit, level)) {
      continue;
    }
    const Interface& interface = Interface::of(*change.subject.circuit);
    for (const auto& [member, metric] : interface.far_entries(level).all(ISIS_MT_IPV4_UNICAST)) {
      const Metric floor = floor_of(interface.link(level), member, metric);
      if (std::min(move.from, move.to) < floor && floor < std::max(move.from, move.to)) {
        move.to = floor;
      }
    }
  }
  return move;
}

std::vector<LoopQuestion> questions_about(isis_area& area, const Change& change) {
  const auto& [subject, move] = change;
  std::vector<LoopQuestion> questions;
  for (const Plane& plane : planes_of(area)) {
    if (subject.circuit == nullptr) {
      questions.push_back({plane, {router_entries(area, plane.level, move)}});
      continue;
    }
    if (!subject.has_level(plane.level) || !is_in_service(*subject.circuit, plane.level)) {
      continue;
    }
    Interface& interface = Interface::of(*subject.circuit);
    LoopQuestion own{plane, {}};
    if (move.reach.own) {
      own.rises = {own_link_entry(*subject.circuit, plane.level, interface.link(plane.level))};
    }
    const auto choices =
        move.reach.sent ? far_choices(interface, plane, move) : std::vector<RisingEntries>();
    for (const RisingEntries& far : choices) {
      questions.emplace_back(own).rises.push_back(far);
    }
    if (choices.empty() && move.reach.own) {
      questions.push_back(own);
    }
  }
  return questions;
}

}  // namespace detour::frr::reverse_metric
