// SPDX-License-Identifier: GPL-2.0-or-later
// A VRF's instances may share a colour address, so they share its devices.
#include "frr/fast_reroute/tunnels.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "common/clock.hpp"
#include "frr/fast_reroute/zapi.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/mrt/forwarding/routing.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::fast_reroute {
namespace {

using wire::ZebraMessage;

constexpr int kEthernetMtu = 1500;
constexpr int kLargestMtu = 65000;
constexpr std::chrono::seconds kLabelsRemembered{10};

struct Exchange {
  ZebraMessage asked;
  ZebraMessage answer;
  std::map<topology::Prefix, int> facts;
  std::array<int, 2> labelled{};  // By the family.
  std::array<Time, 2> labelled_until{};
};

std::map<vrf_id_t, Exchange>& exchanges() {
  static std::map<vrf_id_t, Exchange> all;
  return all;
}

// Below the family's minimum, the kernel fragments the outer packet instead.
int tunnel_mtu(const isis_area& area, bool ipv6) {
  const interface* link = narrowest_link(area, ipv6);
  const int room =
      (link != nullptr ? static_cast<int>(link->mtu) : kEthernetMtu) - tunnel_overhead(ipv6);
  return std::clamp(room, ipv6 ? 1280 : 68, kLargestMtu);
}

ZebraMessage wanted_in(const isis& vrf, const isis_area* leaving) {
  std::map<wire::IpAddress, int> mtus;
  for (const isis_area& area : elements<isis_area>(vrf.area_list)) {
    for (const OwnAddress& own : colour_addresses(area)) {
      if (&area != leaving && wants_fast_reroute(area)) {
        int& mtu = mtus.try_emplace(own.address, kLargestMtu).first->second;
        mtu = std::min(mtu, tunnel_mtu(area, own.address.ipv6));
      }
    }
  }
  ZebraMessage wanted{vrf.vrf_id};
  for (const auto& [address, mtu] : mtus) {
    wanted.items.push_back({address, 0, mtu});
  }
  return wanted;
}

}  // namespace

const interface* narrowest_link(const isis_area& area, bool ipv6) {
  const interface* narrowest = nullptr;
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    if (circuit.is_passive == 0 && circuit.interface->mtu != 0 &&
        (ipv6 ? circuit.ipv6_router : circuit.ip_router) != 0 &&
        (narrowest == nullptr || circuit.interface->mtu < narrowest->mtu)) {
      narrowest = circuit.interface;
    }
  }
  return narrowest;
}

void ask_for_tunnels(const isis_area* leaving) {
  for (const isis& vrf : elements<isis>(im->isis)) {
    if (vrf.vrf_id != VRF_UNKNOWN && !wanted_in(vrf, leaving).items.empty()) {
      exchanges().try_emplace(vrf.vrf_id);
    }
  }
  for (auto& [vrf_id, exchange] : exchanges()) {
    const isis* vrf = isis_lookup_by_vrfid(vrf_id);
    const ZebraMessage wanted = vrf != nullptr ? wanted_in(*vrf, leaving) : ZebraMessage{vrf_id};
    if (std::exchange(exchange.asked, wanted) != wanted) {
      tell_zebra_module(wire::ZebraMessageType::kWantedTunnels, wanted);
    }
  }
  std::erase_if(exchanges(), [](const auto& entry) { return entry.second.asked.items.empty(); });
}

void note_tunnels(const ZebraMessage& answer) {
  if (const auto found = exchanges().find(answer.vrf); found != exchanges().end()) {
    found->second.answer = answer;
  }
}

bool has_colour_route(const isis_area& area, const wire::IpAddress& address) {
  const auto& tables = ColourRouting::instance().tables();
  const auto table = tables.find(area.isis->name);
  const ColourRoute* route =
      table != tables.end() ? find_route(table->second.routes, address) : nullptr;
  return route == nullptr || route->state != RouteState::kNotInstalled;
}

void note_route_facts(const ZebraMessage& changes) {
  const auto found = exchanges().find(changes.vrf);
  if (found == exchanges().end()) {
    return;
  }
  Exchange& exchange = found->second;
  for (const auto& [address, length, facts] : changes.items) {
    const topology::Prefix prefix{address.ipv6, address.octets, static_cast<std::uint8_t>(length)};
    const bool had_label =
        (std::exchange(exchange.facts[prefix], facts) & wire::kRouteHasLabel) != 0;
    exchange.labelled[address.ipv6] +=
        ((facts & wire::kRouteHasLabel) != 0 ? 1 : 0) - (had_label ? 1 : 0);
    if (had_label) {
      exchange.labelled_until[address.ipv6] = Clock::now() + kLabelsRemembered;
    }
    if (facts == 0) {
      exchange.facts.erase(prefix);
    }
  }
}

int route_facts(vrf_id_t vrf_id, const topology::Prefix& prefix) {
  const auto exchange = exchanges().find(vrf_id);
  if (exchange == exchanges().end()) {
    return 0;
  }
  const auto found = exchange->second.facts.find(prefix);
  return found != exchange->second.facts.end() ? found->second : 0;
}

bool has_labels(vrf_id_t vrf_id, bool ipv6) {
  const auto found = exchanges().find(vrf_id);
  return found != exchanges().end() &&
         (found->second.labelled[ipv6] > 0 || Clock::now() < found->second.labelled_until[ipv6]);
}

void forget_tunnels() { exchanges().clear(); }

std::optional<ZebraMessage::Item> find_tunnel(vrf_id_t vrf_id, const wire::IpAddress& address) {
  if (const auto found = exchanges().find(vrf_id); found != exchanges().end()) {
    for (const ZebraMessage::Item& item : found->second.answer.items) {
      if (item.address == address) {
        return item;
      }
    }
  }
  return std::nullopt;
}

}  // namespace detour::frr::fast_reroute
