// SPDX-License-Identifier: GPL-2.0-or-later
// `mrt fast-reroute` in one instance: stands between isisd's routes and zebra.
//
//   plane           one level and family: its trees, its paths and its hold
//   tunnels         the devices, which the zebra module makes
//   probes          whether packets come through them
//   announcer       LSPs and SPF runs that cannot wait
//   lost_neighbors  failures that leave the carrier up
//   unfit_links     links that pass hellos but no packets
//   resender        routes for a zebra that has restarted
//   zapi            to and from zebra's form
//   warnings        what the operator should mend
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "frr/fast_reroute/announcer.hpp"
#include "frr/fast_reroute/plane.hpp"
#include "frr/fast_reroute/probes.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/support/registry.hpp"
#include "frr/support/timer.hpp"

namespace detour::frr::fast_reroute {

// find() gives null unless the instance has the command.
class FastReroute : public KeptFor<FastReroute, isis_area> {
 public:
  static void follow_configuration(isis_area& area);
  static void forget(const isis_area& area);

  explicit FastReroute(isis_area& area);

  [[nodiscard]] const OrdinaryRoutes& routes() const { return routes_; }
  [[nodiscard]] const std::array<RepairPlane, 4>& planes() const { return planes_; }
  static constexpr std::size_t index_of(int level, bool ipv6) {
    return 2 * (level - 1) + (ipv6 ? 1 : 0);
  }
  [[nodiscard]] bool unwraps(bool ipv6) const;
  [[nodiscard]] bool is_holding() const;
  [[nodiscard]] std::chrono::microseconds compute_time() const { return compute_time_; }
  [[nodiscard]] Cover cover(const topology::Prefix& prefix, const OrdinaryRoute& route) const;
  [[nodiscard]] bool has_label(const topology::Prefix& prefix) const;
  // With those about the colour addresses.
  [[nodiscard]] std::vector<AddressWarning> warnings() const;
  [[nodiscard]] const History& history() const { return history_; }

  // False if isisd must send it itself.
  bool take(const zapi_route& route);

  // These are safe within any hook.
  void note_disturbance(const Island& island);
  void note_alarm(const Island& island);
  void note_new_link(const Island& island);
  void note_adjacency(const isis_adjacency& adjacency);
  void note_spf(int level);
  void note_evidence();
  void note_change();
  void note_tunnels();
  void note_new_zebra();

  void announce() { announcer_.announce(); }

 private:
  using Devices = std::array<PerColour<int>, 2>;  // By the family, and the colour of the address.

  [[nodiscard]] std::vector<AddressWarning> own_warnings() const;
  void hurry_spf_among_peers(const Island& island);
  void update();
  void follow_links();
  void pass_routes_on(bool is_wanted);
  void review();
  void record_failures();
  [[nodiscard]] int device_for(const Repair& repair) const;

  isis_area& area_;
  vrf_id_t vrf_id_;
  std::array<RepairPlane, 4> planes_;
  OrdinaryRoutes routes_;
  bool has_all_routes_ = false;
  std::chrono::microseconds compute_time_{0};

  Devices devices_{};
  bool forwards_from_loopback_ = true;  // The probes' way in depends on it.
  Announcer announcer_;
  Probes probes_;
  History history_;
  Budget<30> failures_logged_;
  std::map<std::string, int> looks_with_;  // By the warning.
  Time quiet_until_;

  Timer update_timer_{[this] { update(); }};
  Timer review_timer_{[this] { review(); }};
};

}  // namespace detour::frr::fast_reroute
