// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps each instance's colour addresses, and logs each warning about them when it starts to apply.
#include "frr/mrt/forwarding/own_addresses.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "frr/mrt/forwarding/kernel_settings.hpp"
#include "frr/mrt/forwarding/zebra.hpp"
#include "frr/mrt/island/area.hpp"
#include "frr/support/lists.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

struct Instance {
  std::vector<OwnAddress> addresses;
  std::set<std::string> logged;
};

std::map<const isis_area*, Instance>& instances() {
  static std::map<const isis_area*, Instance> all;
  return all;
}

// Among the VRF's instances that have the address, by name.
std::uint8_t rank_of(const isis_area& area, const wire::IpAddress& address) {
  std::uint8_t rank = 0;
  for (const auto& [other, instance] : instances()) {
    const auto is_same = [&](const OwnAddress& own) { return own.address == address; };
    const bool has_it = std::any_of(instance.addresses.begin(), instance.addresses.end(), is_same);
    if (has_it && other->isis == area.isis && std::strcmp(other->area_tag, area.area_tag) < 0 &&
        rank < wire::kMaxAddressRank) {
      ++rank;
    }
  }
  return rank;
}

void log_new_warnings(isis_area& area, Instance& instance) {
  const AddressSetting setting = address_setting(area);
  std::set<std::string> current;
  for (const OwnAddress& own : instance.addresses) {
    for (AddressWarning& warning : find_warnings(own, setting)) {
      if (!instance.logged.contains(warning.text)) {
        flog_warn(EC_DETOUR_ADDRESS, "MRT: Area %s: %s", area.area_tag, warning.text.c_str());
      }
      current.insert(std::move(warning.text));
    }
  }
  instance.logged = std::move(current);
}

}  // namespace

void set_colour_addresses(isis_area& area, std::vector<OwnAddress> addresses) {
  if (addresses != colour_addresses(area)) {
    instances()[&area].addresses = std::move(addresses);
    // The ranks of the VRF's other instances may change too.
    for (isis_area& other : elements<isis_area>(area.isis->area_list)) {
      if (instances().contains(&other)) {
        Area::of(other).regenerate_lsps();
      }
    }
  }
}

void forget_colour_addresses(const isis_area& area) { instances().erase(&area); }

std::vector<OwnAddress> colour_addresses(const isis_area& area) {
  const auto found = instances().find(&area);
  return found != instances().end() ? found->second.addresses : std::vector<OwnAddress>();
}

void add_own_colour_addresses(isis_area& area, int /*level*/, IslandKey island,
                              wire::MrtCapabilities& into) {
  for (const auto& [colour, address] : colour_addresses(area)) {
    if (island.profile == kIpForwardingProfile &&
        island.topology == topology_for(address, isis_area_ipv6_topology(&area))) {
      into.addresses.push_back(
          {island.topology, island.profile, colour, address, rank_of(area, address)});
    }
  }
}

void withhold_colour_addresses(isis_area* area, int /*level*/, isis_tlvs* tlvs,
                               std::size_t /*space*/) {
  const auto found = instances().find(area);
  if (found == instances().end()) {
    return;
  }
  for (const OwnAddress& own : found->second.addresses) {
    const prefix host = host_prefix(own.address);
    isis_tlvs_del_ip_reach(tlvs, &host);
  }
  // A change of the router ID, of a profile or of an IS-IS interface's addresses leads here.
  log_new_warnings(*area, found->second);
}

AddressSetting address_setting(isis_area& area) {
  AddressSetting setting{area.isis->name, isis_area_ipv6_topology(&area)};
  if (const Area* state = Area::find(area)) {
    for (const int level : kLevels) {
      const std::vector<wire::MrtProfile> active = state->active_profiles(level);
      setting.profiles.insert(setting.profiles.end(), active.begin(), active.end());
    }
  }
  return setting;
}

std::vector<AddressWarning> find_warnings(const OwnAddress& own, const AddressSetting& setting) {
  const std::string subject =
      std::string("the ") + to_string(own.colour) + " address " + to_string(own.address);
  std::vector<AddressWarning> warnings;

  const std::uint16_t mt_id = topology_for(own.address, setting.ipv6_topology);
  if (std::none_of(setting.profiles.begin(), setting.profiles.end(), [&](const auto& one) {
        return one.profile == kIpForwardingProfile && one.topology == mt_id;
      })) {
    const char* topology = mt_id != ISIS_MT_STANDARD ? " topology ipv6-unicast" : "";
    warnings.push_back(
        {"no-profile", subject + " is not advertised without \"mrt profile 221" + topology + "\""});
  }

  const prefix host = host_prefix(own.address);
  const vrf* table = vrf_lookup_by_name(setting.vrf.c_str());
  if (table == nullptr || if_lookup_address_local(&host.u, host.family, table->vrf_id) == nullptr) {
    warnings.push_back({"no-interface", subject + " is on no interface; add it to lo"});
  }

  const isis* instance = isis_lookup_by_vrfname(setting.vrf.c_str());
  if (instance != nullptr && !own.address.ipv6 && instance->router_id == host.u.prefix4.s_addr) {
    warnings.push_back(
        {"router-id", subject + " is zebra's router ID; choose another with \"ip router-id\""});
  }
  if (instance != nullptr && own.address.ipv6 && may_be_source(*instance, own.address)) {
    warnings.push_back(
        {"source-address",
         subject + " can be the source of ordinary packets; add it with \"preferred_lft 0\""});
  }
  return warnings;
}

}  // namespace detour::frr::mrt
