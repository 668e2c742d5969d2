// SPDX-License-Identifier: GPL-2.0-or-later
// What an interface sends, receives and carries, for the show command and for YANG alike.
#include "frr/reverse_metric/status.hpp"

#include "frr/names.hpp"

namespace detour::frr::reverse_metric {
namespace {

std::string no_better_path(const Link& link) {
  return link.sending->value.metric < maximum_offset(link.style)
             ? "no other path is shorter. Send a larger offset."
             : "no other path is shorter, so it is the last resort. Provide another path first.";
}

std::string outbound_advice(const LevelStatus& status) {
  const std::string opening = "Traffic still leaves on this link: ";
  if (!status.link.sending->own) {
    return opening + "inbound-only keeps this router's metric. Configure the drain without it.";
  }
  if (status.advertised_metric != own_entry(status.link).metric) {
    return opening + "this router's LSP is waiting for lsp-gen-interval. Look again.";
  }
  return opening + no_better_path(status.link);
}

std::string inbound_advice(const LevelStatus& status, const Usage& usage,
                           const std::string& neighbor) {
  const Link& link = status.link;
  const std::string metric = std::to_string(usage.inbound_metric);
  if (usage.maybe_parallel_link) {
    return "Traffic may still arrive on this link: " + neighbor + " has metric " + metric +
           " on one of the parallel links, and its LSP does not show which. Check it there.";
  }
  const std::string opening = "Traffic still arrives on this link: ";
  if (usage.inbound_metric >= std::min(link.sending->value.metric, maximum_offset(link.style))) {
    return opening + no_better_path(link);
  }
  return opening + (link.lan ? "the DIS, " + neighbor + "," : neighbor) +
         " has not raised its metric from " + metric +
         ". Configure \"reverse-metric receive\" there, with the same dialect" +
         (link.lan ? "." : ", or raise \"isis metric\" there.");
}

std::vector<std::string> advice_on(const isis_circuit& circuit, const LevelStatus& status,
                                   const Usage& usage) {
  if (usage.unlisted) {
    return {"The link is not in both ends' LSPs yet. Look again."};
  }
  std::vector<std::string> advice;
  if (usage.outbound) {
    advice.push_back(circuit.area->spf_timer[status.level - 1] != nullptr
                         ? "Traffic still leaves on this link, and an SPF is due. Look again."
                         : outbound_advice(status));
  }
  if (usage.inbound) {
    const NodeId neighbor = node_id_of(circuit.reach[status.level - 1].id).router();
    advice.push_back(inbound_advice(status, usage, display_name(*circuit.area, neighbor)));
  }
  return advice;
}

}  // namespace

std::vector<LevelStatus> status_of(const Interface& interface, UsageSurvey& survey) {
  isis_circuit& circuit = interface.circuit();
  std::vector<LevelStatus> levels;
  for (const int level : kLevels) {
    if (!runs_level(circuit, level)) {
      continue;
    }
    LevelStatus& status = levels.emplace_back();
    status.level = level;
    status.link = interface.link(level);
    const isis_circuit_reach& reach = circuit.reach[level - 1];
    status.advertised_metric = reach.advertised ? reach.metric : own_entry(status.link).metric;
    if (!status.link.sending) {
      continue;
    }

    const auto& automatic = interface.automatic_drain();
    if (automatic && automatic->end && automatic->source == status.link.sending->source) {
      status.time_left = std::chrono::ceil<std::chrono::seconds>(
          std::max(*automatic->end - Clock::now(), Clock::duration::zero()));
    }
    const Usage usage = survey.usage_of(circuit, level);
    status.drain = state_of(usage);
    status.advice = advice_on(circuit, status, usage);
  }
  return levels;
}

}  // namespace detour::frr::reverse_metric
