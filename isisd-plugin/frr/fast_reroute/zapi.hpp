// SPDX-License-Identifier: GPL-2.0-or-later
// Ordinary routes, and messages for the zebra module, in the form that zebra takes.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "fast_reroute/ordinary_routes.hpp"
#include "frr/fast_reroute/common.hpp"
#include "frr/frr.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::frr::fast_reroute {

OrdinaryHops read_hops(const isis_area& area, const zapi_route& route);

class RouteSender {
 public:
  // Gives the tunnel device to send a repair through.
  using Devices = std::function<int(const Repair&)>;

  RouteSender(vrf_id_t vrf_id, Devices devices) : vrf_id_(vrf_id), devices_(std::move(devices)) {}

  void send(const topology::Prefix& prefix, const OrdinaryRoute& route);

 private:
  vrf_id_t vrf_id_;
  Devices devices_;
  std::unique_ptr<zapi_route> message_;  // Over 100 kB, so one serves all.
};

// A zebra without the module drops it.
void tell_zebra_module(wire::ZebraMessageType type, const wire::ZebraMessage& message);

}  // namespace detour::frr::fast_reroute
