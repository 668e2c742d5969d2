// SPDX-License-Identifier: GPL-2.0-or-later
// Sends the prover's probes through the tunnel devices, and gives it the answers.
//
// The packet in the tunnel is addressed to this router. So the far end unwraps and forwards it, as
// it would repaired traffic, and needs to know nothing of probes.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fast_reroute/ordinary_routes.hpp"
#include "fast_reroute/prover.hpp"
#include "frr/fast_reroute/probe_sockets.hpp"
#include "frr/fast_reroute/zapi.hpp"
#include "frr/support/timer.hpp"

namespace detour::frr::fast_reroute {

class Probes {
 public:
  // `on_news`: a tunnel has been proved or refuted.
  Probes(isis_area& area, RouteSender::Devices devices, std::function<void()> on_news);

  void follow(const std::map<wire::IpAddress, OrdinaryRoutes::Tunnel>& tunnels);
  // The devices are new, and perhaps the VRF.
  void start_again();
  void read_answers();

  [[nodiscard]] const Prover& prover() const { return prover_; }
  // Why the sockets could not be opened. Empty otherwise.
  [[nodiscard]] const std::string& fault() const { return fault_; }

 private:
  void add_packets(std::vector<ProbeSockets::Packet>& packets, const wire::IpAddress& end,
                   Time now);
  void send(bool ipv6, std::vector<ProbeSockets::Packet>& packets);
  void advance();

  isis_area& area_;
  RouteSender::Devices devices_;
  std::function<void()> on_news_;
  std::uint64_t cookie_;
  std::uint16_t identifier_ = 0;
  std::map<wire::IpAddress, OrdinaryRoutes::Tunnel> tunnels_;
  Prover prover_;
  std::array<std::optional<ProbeSockets>, 2> sockets_;
  std::string fault_;
  Timer timer_{[this] { advance(); }};
};

}  // namespace detour::frr::fast_reroute
