// SPDX-License-Identifier: GPL-2.0-or-later
// The colour routes of each VRF, kept in step with the islands, the adjacencies and zebra.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "common/budget.hpp"
#include "frr/mrt/island/island.hpp"
#include "frr/support/timer.hpp"
#include "mrt/forwarding/colour_routes.hpp"

namespace detour::frr::mrt {

// What zebra has been told for one VRF. It holds no pointer, so it may outlast an instance.
struct ColourTable {
  struct Island {
    std::string area;
    int level = 0;
    std::uint16_t topology = 0;
  };

  vrf_id_t vrf_id = VRF_UNKNOWN;
  std::vector<Island> islands;  // By ColourRoute::island.
  std::vector<ColourRoute> routes;

  [[nodiscard]] const char* interface_name(const Gateway& gateway) const {
    return ifindex2ifname(gateway.link.interface, vrf_id);
  }
};

// As output_limits.hpp counts them.
inline std::size_t count_items(const ColourRoute& route) {
  return 1 + route.gateways.size() + route.rivals.size();
}

// One for the process: a VRF's instances and levels share a routing table, so they share its
// routes.
class ColourRouting {
 public:
  static ColourRouting& instance();

  // By the VRF's name.
  [[nodiscard]] const std::map<std::string, ColourTable>& tables() const { return tables_; }

  [[nodiscard]] bool is_forwarding(const Island& island) const;
  // The area's islands that have colour addresses.
  [[nodiscard]] std::vector<std::pair<const Island*, const ColourPaths*>> islands_of(
      const isis_area& area) const;

  void follow(const Island& island);
  void forget(const Island& island);
  // Safe within any hook.
  void update_soon();
  void note_new_prefixes();
  void send_all_again();
  void note_zebra_gone();
  void note_report(vrf_id_t vrf_id, const wire::IpAddress& address, bool installed);

 private:
  static constexpr std::size_t kConflictsLoggedPerMinute = 20;

  void update();
  [[nodiscard]] ColourTable decide_table(const isis& vrf, Time now);
  void log_new_conflicts(const std::string& vrf, const ColourTable& table, Time now);
  void replace_tables(std::map<std::string, ColourTable> tables);

  std::map<const Island*, ColourPaths> paths_;
  std::map<std::string, ColourTable> tables_;
  // By VRF; kept from one step of a switch-over to the next.
  std::map<std::string, std::vector<topology::AdvertisedPrefix>> host_prefixes_;
  Budget<kConflictsLoggedPerMinute> log_budget_;
  Timer timer_{[this] { update(); }};
};

}  // namespace detour::frr::mrt
