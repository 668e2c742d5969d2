// SPDX-License-Identifier: GPL-2.0-or-later
// A counter that fails is opened again at the next sample, and its second starts anew.
#include "frr/reverse_metric/proof/watch.hpp"

#include <system_error>

#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

constexpr std::size_t kMostEchoes = 16;

bool is_on_a_circuit(const isis_area& area, const topology::Prefix& host) {
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    for (const prefix& own :
         elements<prefix>(host.ipv6 ? circuit.ipv6_non_link : circuit.ip_addrs)) {
      if (std::memcmp(&own.u, host.address.data(), host.length / 8) == 0) {
        return true;
      }
    }
  }
  return false;
}

// The router's cheapest host prefix that no other router has.
std::optional<topology::Prefix> loopback_of(const isis_area& area, NodeId router, bool ipv6,
                                            std::span<const topology::AdvertisedPrefix> prefixes) {
  std::map<topology::Prefix, Metric> hosts;
  for (const auto& one : prefixes) {
    if (one.router == router && one.prefix.ipv6 == ipv6 && one.prefix.length == (ipv6 ? 128 : 32) &&
        (router != own_id(area) || is_on_a_circuit(area, one.prefix))) {
      hosts.emplace(one.prefix, one.metric);
    }
  }
  for (const auto& one : prefixes) {
    if (one.router != router) {
      hosts.erase(one.prefix);
    }
  }
  const auto cheapest = std::min_element(
      hosts.begin(), hosts.end(), [](const auto& a, const auto& b) { return a.second < b.second; });
  return cheapest != hosts.end() ? std::optional(cheapest->first) : std::nullopt;
}

}  // namespace

LinkWatch::LinkWatch(const isis_circuit& circuit)
    : colours(*circuit.area, &circuit), circuit_(circuit) {
  sample();
}

void LinkWatch::sample() {
  const interface& link = *circuit_.interface;
  try {
    if (std::exchange(counted_on_, link.ifindex) != link.ifindex) {
      counters_.clear();
      echoes_.clear();
    }
    if (counters_.empty()) {
      outbound = inbound = {};
      if (if_is_operative(&link) == 0) {
        return;
      }
      counters_.emplace_back(circuit_, true);
      counters_.emplace_back(circuit_, false);
    }
    const Time now = Clock::now();
    outbound.record(now, counters_.front().total());
    inbound.record(now, counters_.back().total());
    failure.clear();
  } catch (const std::system_error& error) {
    counters_.clear();
    failure = error.what();
  }
  for (auto& [key, echo] : echoes_) {
    echo.advance(Clock::now());
  }
}

void LinkWatch::test(const std::vector<WayRound>& rounds, Survey& survey) {
  std::map<EchoKey, Echo> old = std::exchange(echoes_, {});
  for (const WayRound& round : rounds) {
    for (const bool ipv6 : {false, true}) {
      const EchoKey key{round.neighbor, ipv6};
      if (echoes_.size() < kMostEchoes && !echoes_.contains(key)) {
        keep_echo(key, survey.prefixes(*circuit_.area, round.plane.level), old);
      }
    }
  }
}

void LinkWatch::keep_echo(EchoKey key, std::span<const topology::AdvertisedPrefix> prefixes,
                          std::map<EchoKey, Echo>& old) {
  const isis_area& area = *circuit_.area;
  const auto own = loopback_of(area, own_id(area), key.second, prefixes);
  const auto neighbor = loopback_of(area, key.first, key.second, prefixes);
  if (!own || !neighbor) {
    return;
  }
  const Echo::Ends ends{*own, *neighbor};
  if (auto running = old.extract(key); running && running.mapped().ends() == ends) {
    echoes_.insert(std::move(running));
    return;
  }
  try {
    echoes_.try_emplace(key, *circuit_.interface, ends);
  } catch (const std::system_error& error) {
    if (debug.on) {
      zlog_debug("ISIS-RM: %s: cannot send an echo: %s", circuit_.interface->name, error.what());
    }
  }
}

std::optional<Echo::Outcome> LinkWatch::outcome(NodeId neighbor, bool ipv6) {
  const auto found = echoes_.find({neighbor, ipv6});
  return found != echoes_.end() ? std::optional(found->second.advance(Clock::now())) : std::nullopt;
}

RouterWatch::RouterWatch(isis_area& area) : colours(area, nullptr), area_(area) { sample(); }

void RouterWatch::sample() {
  try {
    if (!counter_) {
      forwarded = {};
      counter_.emplace(area_.isis->vrf_id);
    }
    forwarded.record(Clock::now(), counter_->total());
    failure.clear();
  } catch (const std::system_error& error) {
    counter_.reset();
    failure = error.what();
  }
}

}  // namespace detour::frr::reverse_metric
