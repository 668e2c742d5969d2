// SPDX-License-Identifier: GPL-2.0-or-later
// Each names the cause and what to do.
#include "frr/fast_reroute/warnings.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "frr/fast_reroute/tunnels.hpp"
#include "frr/fast_reroute/unfit_links.hpp"
#include "frr/mrt/forwarding/kernel_settings.hpp"
#include "frr/support/lists.hpp"
#include "frr/support/names.hpp"
#include "frr/support/prefixes.hpp"
#include "mrt/forwarding/colour_routes.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

using Warnings = std::vector<AddressWarning>;

constexpr unsigned kFullSize = 1500;
constexpr std::chrono::seconds kLastingFault{2};

std::string name_of_family(bool ipv6) { return ipv6 ? "IPv6" : "IPv4"; }

void check_tunnel(const isis_area& area, const wire::IpAddress& address, Warnings& warnings) {
  const std::string unprotected = name_of_family(address.ipv6) + " is not repaired: ";
  const auto tunnel = find_tunnel(area.isis->vrf_id, address);
  if (!tunnel) {
    warnings.push_back(
        {"no-zebra-module", unprotected + "zebra has not answered; start it with \"-M detour\""});
  } else if (tunnel->value == EOPNOTSUPP) {
    warnings.push_back({"no-tunnels", unprotected +
                                          "the kernel has no tunnels; it needs the module " +
                                          (address.ipv6 ? "ip6_tunnel" : "ipip")});
  } else if (tunnel->value != 0) {
    warnings.push_back({"no-tunnels", unprotected + "the kernel refused a tunnel at " +
                                          to_string(address) + ": " +
                                          safe_strerror(tunnel->value)});
  }
}

void check_mtu(const isis_area& area, bool ipv6, Warnings& warnings) {
  const unsigned needed = kFullSize + tunnel_overhead(ipv6);
  if (const interface* link = narrowest_link(area, ipv6); link != nullptr && link->mtu < needed) {
    warnings.push_back({"mtu", std::string("the MTU of ") + link->name + ", " +
                                   std::to_string(link->mtu) +
                                   ", has no room to wrap a full-size " + name_of_family(ipv6) +
                                   " packet, whose sender is told to shrink it; raise it to " +
                                   std::to_string(needed)});
  }
}

void check_filters(const isis_area& area, Warnings& warnings) {
  if (has_rp_filter_everywhere(*area.isis)) {
    warnings.push_back({"rp-filter",
                        "IPv4 is not repaired: rp_filter would drop every unwrapped "
                        "packet; set net.ipv4.conf.all.rp_filter to 0"});
  } else if (const std::vector<std::string> links = links_with_rp_filter(area, true);
             !links.empty()) {
    warnings.push_back({"rp-filter", "strict rp_filter on " +
                                         first_and_more(links.front(), links.size()) +
                                         " can drop repaired packets; set it to 0 or 2"});
  }
}

// Probes say only that a tunnel fails. This names the likeliest cause.
void check_probes(const isis_area& area, const Observations& seen, bool ipv6, Warnings& warnings) {
  std::array<std::set<topology::NodeId>, 2> ends;  // By whether the colour route is installed.
  for (const auto& [address, tunnel] : seen.routes.tunnels()) {
    const std::optional<Time> since = seen.probes.prover().refuted_since(address);
    if (address.ipv6 == ipv6 && since && seen.is_quiet && Clock::now() >= *since + kLastingFault) {
      ends.at(has_colour_route(area, address) ? 1 : 0).insert(tunnel.repair->router);
    }
  }
  const auto warn = [&](const std::set<topology::NodeId>& routers, const std::string& cause) {
    if (!routers.empty()) {
      warnings.push_back(
          {"not-proved", "no probe comes through the " + name_of_family(ipv6) + " tunnel to " +
                             first_and_more(display_name(area, *routers.begin()), routers.size()) +
                             ": " + cause});
    }
  };
  warn(ends[0], std::string("zebra has not installed the colour route; any \"") +
                    (ipv6 ? "ipv6" : "ip") + " protocol isis route-map\" must permit it");
  warn(ends[1],
       !seen.probes.fault().empty()
           ? "isisd cannot open a raw socket: " + seen.probes.fault()
           : std::string("a firewall must admit IP protocol ") + (ipv6 ? "41" : "4") +
                 " and echo requests between colour addresses, and forward from and to the "
                 "detour devices, whatever the other interface; each router on the way needs its "
                 "colour routes");
}

void check_routes(const isis_area& area, const Observations& seen, bool ipv6, Warnings& warnings) {
  const topology::Prefix* example = nullptr;
  std::size_t count = 0;
  for (const auto& [prefix, route] : seen.routes.all()) {
    if (prefix.ipv6 == ipv6 && route.hops && seen.is_quiet &&
        cover_of(*route.hops, *route.repair, {route_facts(area.isis->vrf_id, prefix), true}).kind ==
            RepairKind::kNotInKernel) {
      example = count++ == 0 ? &prefix : example;
    }
  }
  if (example != nullptr) {
    warnings.push_back(
        {"not-in-kernel", "the kernel has no standby for " +
                              first_and_more(to_string(*example), count) +
                              ": a route map refuses its next hop, another route has its metric, "
                              "or zebra's log gives the kernel's reason"});
  }
  if (has_labels(area.isis->vrf_id, ipv6)) {
    warnings.push_back({"labels", "labelled " + name_of_family(ipv6) +
                                      " traffic is not protected; so that it never waits, routes "
                                      "move at once, and may loop briefly as on stock FRR"});
  }
}

void check_bfd(const isis_area& area, Warnings& warnings) {
  for (const isis_adjacency& adjacency : elements<isis_adjacency>(area.adjacency_list)) {
    if (adjacency.adj_state == ISIS_ADJ_UP && UnfitLinks::instance().has_failed_bfd(adjacency)) {
      warnings.push_back(
          {"bfd-down", "the BFD session with " + display_name(area, router_id_of(adjacency.sysid)) +
                           " on " + adjacency.circuit->interface->name +
                           " has failed; the link is a last resort until it is back"});
    }
  }
}

}  // namespace

Warnings find_repair_warnings(isis_area& area, const Observations& seen) {
  Warnings warnings;
  const std::vector<OwnAddress> addresses = colour_addresses(area);
  for (const bool ipv6 : {false, true}) {
    if ((ipv6 ? area.ipv6_circuits : area.ip_circuits) == 0) {
      continue;
    }
    if (std::count_if(addresses.begin(), addresses.end(),
                      [&](const OwnAddress& own) { return own.address.ipv6 == ipv6; }) < 2) {
      warnings.push_back({"no-address", "fast reroute needs a red and a blue " +
                                            name_of_family(ipv6) +
                                            " address; see \"mrt address\""});
      continue;
    }
    for (const OwnAddress& own : addresses) {
      if (own.address.ipv6 == ipv6) {
        check_tunnel(area, own.address, warnings);
      }
    }
    check_mtu(area, ipv6, warnings);
    if (!ipv6) {
      check_filters(area, warnings);
    }
    check_probes(area, seen, ipv6, warnings);
    check_routes(area, seen, ipv6, warnings);
  }
  check_bfd(area, warnings);
  const auto same = [](const auto& a, const auto& b) { return a.text == b.text; };
  warnings.erase(std::unique(warnings.begin(), warnings.end(), same), warnings.end());
  return warnings;
}

}  // namespace detour::frr::fast_reroute
