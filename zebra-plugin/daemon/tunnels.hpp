// SPDX-License-Identifier: GPL-2.0-or-later
// The tunnel devices that zebra's clients have asked for.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "daemon/zebra.hpp"
#include "frr/support/timer.hpp"
#include "standby/devices.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {

class Tunnels {
 public:
  // Told of a working IPv4 tunnel in the VRF, or 0 if there is none.
  using OnSink = std::function<void(vrf_id_t, int interface)>;

  explicit Tunnels(OnSink on_sink) : on_sink_(std::move(on_sink)) {}

  void want(zserv& client, const wire::ZebraMessage& wanted);
  void forget_client(zserv& client);
  // One that someone has removed or set down is made again. Its settings and rules come back too.
  void note_interface(const interface& changed);

 private:
  struct Made {
    Tunnel tunnel;
    int error = 0;
    bool was_seen = false;  // By zebra, which takes no next hop over it until then.
  };
  struct Set {
    ns_id_t namespace_id = 0;
    std::vector<Made> made;
    wire::ZebraMessage answered;
  };

  static Made make(ns_id_t namespace_id, Tunnel tunnel);
  void check();
  void mend();

  OnSink on_sink_;
  std::map<std::pair<zserv*, vrf_id_t>, Set> sets_;
  frr::Timer timer_{[this] { check(); }};
  frr::Timer mend_timer_{[this] { mend(); }};
};

}  // namespace detour::standby
