// SPDX-License-Identifier: GPL-2.0-or-later
// Reads /proc, within the VRF's namespace.
#include "frr/mrt/forwarding/kernel_settings.hpp"

#include <linux/if_addr.h>

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>
#include <system_error>

#include "frr/support/descriptor.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::mrt {
namespace {

// Empty if it cannot be read, which then causes no warning.
std::string read_file(const isis& vrf, const std::string& path) {
  try {
    const Descriptor file = Descriptor::file(vrf.vrf_id, path.c_str());
    std::string text;
    std::array<char, 4096> block{};
    for (ssize_t size = 0; (size = read(file.get(), block.data(), block.size())) > 0;) {
      text.append(block.data(), size);
    }
    return text;
  } catch (const std::system_error&) {
    return "";
  }
}

// '0' is off, '1' strict and '2' loose.
char rp_filter_of(const isis& vrf, const std::string& interface) {
  const std::string value = read_file(vrf, "/proc/sys/net/ipv4/conf/" + interface + "/rp_filter");
  return value.empty() ? '0' : value.front();
}

bool is_link(const isis_circuit& circuit) {
  return circuit.state == C_STATE_UP && circuit.is_passive == 0;
}

bool has_link_without_global_address(const isis& vrf) {
  for (const isis_area& area : elements<isis_area>(vrf.area_list)) {
    for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
      if (is_link(circuit) && circuit.ipv6_router != 0 && list_isempty(circuit.ipv6_non_link)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

// The kernel takes the larger of this value and an interface's own.
bool has_rp_filter_everywhere(const isis& vrf) { return rp_filter_of(vrf, "all") != '0'; }

bool forwards_from_loopback(const isis& vrf) {
  return rp_filter_of(vrf, "lo") != '1' &&
         read_file(vrf, "/proc/sys/net/ipv4/conf/lo/forwarding").starts_with('1');
}

std::vector<std::string> links_with_rp_filter(const isis_area& area, bool only_strict) {
  const char everywhere = rp_filter_of(*area.isis, "all");
  std::vector<std::string> links;
  for (const isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)) {
    const char mode = is_link(circuit) && circuit.ip_router != 0
                          ? std::max(everywhere, rp_filter_of(*area.isis, circuit.interface->name))
                          : '0';
    if (only_strict ? mode == '1' : mode != '0') {
      links.emplace_back(circuit.interface->name);
    }
  }
  std::sort(links.begin(), links.end());
  return links;
}

bool may_be_source(const isis& vrf, const wire::IpAddress& address) {
  if (!has_link_without_global_address(vrf)) {
    return false;
  }
  std::ostringstream wanted;
  for (const unsigned octet : address.octets) {
    wanted << std::hex << std::setfill('0') << std::setw(2) << octet;
  }
  std::istringstream lines(read_file(vrf, "/proc/thread-self/net/if_inet6"));
  std::string found;
  std::string unwanted;
  unsigned flags = 0;
  // Address, interface index, prefix length, scope, flags, interface.
  while (lines >> found >> unwanted >> unwanted >> unwanted >> std::hex >> flags >> unwanted) {
    if (found == wanted.str() && (flags & IFA_F_DEPRECATED) == 0) {
      return true;
    }
  }
  return false;
}

}  // namespace detour::frr::mrt
