// SPDX-License-Identifier: GPL-2.0-or-later
// Answers are read when the next probes are due, and when a verdict is needed.
#include "frr/fast_reroute/probes.hpp"

#include <algorithm>
#include <random>
#include <system_error>
#include <utility>

#include "frr/fast_reroute/tunnels.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"

namespace detour::frr::fast_reroute {
namespace {

ProbeAllowance& allowance() {
  static ProbeAllowance one;
  return one;
}

}  // namespace

Probes::Probes(isis_area& area, RouteSender::Devices devices, std::function<void()> on_news)
    : area_(area), devices_(std::move(devices)), on_news_(std::move(on_news)) {
  std::random_device source;
  cookie_ = std::uniform_int_distribution<std::uint64_t>()(source);
}

void Probes::follow(const std::map<wire::IpAddress, OrdinaryRoutes::Tunnel>& tunnels) {
  tunnels_ = tunnels;
  Prover::Tunnels wanted;
  for (const auto& [end, tunnel] : tunnels) {
    wanted.emplace_hint(wanted.end(), end, tunnel.is_in_use);
  }
  if (prover_.want(wanted, Clock::now())) {
    timer_.start({});
  }
}

void Probes::start_again() {
  sockets_ = {};
  prover_ = {};
}

void Probes::read_answers() {
  for (const std::optional<ProbeSockets>& sockets : sockets_) {
    if (sockets) {
      sockets->read([&](const wire::Probe& answer, Time arrival) {
        const Time sent_at{Clock::duration(static_cast<Clock::rep>(answer.sent_at))};
        prover_.note_answer(answer.tunnel_end, answer.way_back, sent_at,
                            std::max(arrival, sent_at));
      });
    }
  }
}

void Probes::add_packets(std::vector<ProbeSockets::Packet>& packets, const wire::IpAddress& end,
                         Time now) {
  const OrdinaryRoutes::Tunnel& tunnel = tunnels_.at(end);
  // It might get there by a default route, over the very link that the repair is to avoid.
  if (!tunnel.is_in_use && !has_colour_route(area_, end)) {
    return;
  }
  const int device = devices_(*tunnel.repair);
  // In a VRF device, IPv4 forwards nothing from the router's own address. So it is asked to reply.
  const bool is_plain_echo = !end.ipv6 && is_in_vrf_device(area_);
  for (const auto& [colour, address] : colour_addresses(area_)) {
    if (device != 0 && address.ipv6 == end.ipv6) {
      const wire::Probe probe{cookie_, static_cast<std::uint64_t>(now.time_since_epoch().count()),
                              static_cast<std::uint8_t>(colour), end};
      packets.push_back({device, address, end,
                         is_plain_echo ? encode_probe(probe, address, end, ++identifier_)
                                       : encode_probe(probe, end, address, ++identifier_)});
    }
  }
}

void Probes::send(bool ipv6, std::vector<ProbeSockets::Packet>& packets) {
  std::optional<ProbeSockets>& sockets = sockets_.at(ipv6 ? 1 : 0);
  try {
    if (!sockets) {
      sockets.emplace(area_, ipv6, cookie_);
      fault_.clear();
    }
    sockets->send(packets);
  } catch (const std::system_error& error) {
    fault_ = error.code().message();
  }
}

void Probes::advance() {
  read_answers();
  const Time now = Clock::now();
  std::array<std::vector<ProbeSockets::Packet>, 2> packets;
  const Time next = prover_.advance(now, allowance(), [&](const wire::IpAddress& end) {
    add_packets(packets[end.ipv6], end, now);
  });
  for (const bool ipv6 : {false, true}) {
    if (!packets[ipv6].empty()) {
      send(ipv6, packets[ipv6]);
    }
  }
  if (next != Time::max()) {
    timer_.start(std::chrono::ceil<std::chrono::milliseconds>(next - now));
  }
  if (prover_.take_news()) {
    on_news_();
  }
}

}  // namespace detour::frr::fast_reroute
