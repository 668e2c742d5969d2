// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt history`.
#include "frr/fast_reroute/fast_reroute.hpp"
#include "frr/support/command.hpp"
#include "frr/support/json.hpp"
#include "frr/support/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

void describe_history(const Json& instance, const History& history) {
  const Json failures = instance.new_array("failures");
  for (const Failure& failure : history.all()) {
    failures.append_object()
        .text("time", date_of(failure))
        .text("interface", failure.interface)
        .text("neighbor", to_string(failure.link.neighbor))
        .text("cause", name_of(failure.cause))
        .number("prefixes", static_cast<std::int64_t>(failure.prefixes))
        .number("repaired", static_cast<std::int64_t>(failure.repaired()))
        .number("durationMs", failure.duration(Clock::now()).count())
        .flag("ongoing", !failure.ended);
  }
}

void print_history(vty& out, const isis_area& area, const History& history) {
  vty_out(&out, "Area %s, VRF %s:%s\n", area.area_tag, area.isis->name,
          history.all().empty() ? " no link that had routes has failed" : "");
  if (!history.all().empty()) {
    vty_out(&out, "  %-24s  %-15s  %-14s  %-9s  %-17s  %s\n", "Time", "Interface", "Neighbour",
            "Cause", "Prefixes repaired", "For");
  }
  for (const Failure& failure : history.all()) {
    const std::string share =
        std::to_string(failure.repaired()) + " of " + std::to_string(failure.prefixes);
    vty_out(&out, "  %-24s  %-15s  %-14s  %-9s  %-17s  %ld ms%s\n", date_of(failure).c_str(),
            failure.interface.c_str(), display_name(area, failure.link.neighbor).c_str(),
            name_of(failure.cause), share.c_str(),
            static_cast<long>(failure.duration(Clock::now()).count()),
            failure.ended ? "" : " so far");
  }
}

}  // namespace
}  // namespace detour::frr::fast_reroute

namespace detour::frr::commands {

int show_mrt_history(Command& command) {
  using fast_reroute::FastReroute;
  const JsonDocument document;
  const Json instances = document.new_array("instances");
  bool has_any = false;
  for (const isis_area* area : command.areas()) {
    const FastReroute* state = FastReroute::find(*area);
    if (state != nullptr && command.has("json")) {
      fast_reroute::describe_history(
          instances.append_object().text("area", area->area_tag).text("vrf", area->isis->name),
          state->history());
    } else if (state != nullptr) {
      fast_reroute::print_history(command.out(), *area, state->history());
    }
    has_any = has_any || state != nullptr;
  }
  if (command.has("json")) {
    return document.print(command.out());
  }
  if (!has_any) {
    vty_out(&command.out(), "%s", fast_reroute::kNoInstance);
  }
  return CMD_SUCCESS;
}

}  // namespace detour::frr::commands
