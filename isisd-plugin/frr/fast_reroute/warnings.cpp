// SPDX-License-Identifier: GPL-2.0-or-later
// Each names the cause and what to do.
#include "frr/fast_reroute/warnings.hpp"

#include <algorithm>
#include <string>

#include "frr/fast_reroute/tunnels.hpp"
#include "frr/mrt/forwarding/kernel_settings.hpp"
#include "frr/support/names.hpp"
#include "mrt/forwarding/colour_routes.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::fast_reroute {
namespace {

using Warnings = std::vector<AddressWarning>;

constexpr unsigned kFullSize = 1500;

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
  } else if (const std::vector<std::string> links = links_with_rp_filter(area); !links.empty()) {
    warnings.push_back({"rp-filter", "rp_filter on " + first_and_more(links.front(), links.size()) +
                                         " can drop repaired packets; set it to 0"});
  }
}

}  // namespace

Warnings find_repair_warnings(isis_area& area) {
  Warnings warnings;
  const std::vector<OwnAddress> addresses = colour_addresses(area);
  const AddressSetting setting = address_setting(area);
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
        for (AddressWarning& warning : find_warnings(own, setting)) {
          warnings.push_back(std::move(warning));
        }
      }
    }
    check_mtu(area, ipv6, warnings);
    if (!ipv6) {
      check_filters(area, warnings);
    }
  }
  const auto same = [](const auto& a, const auto& b) { return a.text == b.text; };
  warnings.erase(std::unique(warnings.begin(), warnings.end(), same), warnings.end());
  return warnings;
}

}  // namespace detour::frr::fast_reroute
