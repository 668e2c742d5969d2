// SPDX-License-Identifier: GPL-2.0-or-later
// `mrt address`.
#include <algorithm>

#include "frr/mrt/forwarding/model.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/support/command.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

using Addresses = std::vector<OwnAddress>;

std::string relative_path(const OwnAddress& own) {
  return std::string("./") + kAddressesPath + "/" + leaf_name(own.colour, own.address.ipv6);
}

bool share_a_leaf(const OwnAddress& a, const OwnAddress& b) {
  return a.colour == b.colour && a.address.ipv6 == b.address.ipv6;
}

// A line from a file is not in effect yet, so this goes by the candidate.
void print_warnings(const Command& command, const OwnAddress& own) {
  const bool multi_topology = command.candidate("./multi-topology/ipv6-unicast") != nullptr;
  AddressSetting setting{.vrf = lyd_get_value(command.candidate("./vrf"))};
  setting.ipv6_topology = multi_topology ? ISIS_MT_IPV6_UNICAST : ISIS_MT_STANDARD;
  for (const auto& profile : read_config(command.candidate("./frr-isisd-mrt:mrt")).profiles) {
    setting.profiles.push_back(profile.values);
  }
  for (const AddressWarning& warning : find_warnings(own, setting)) {
    vty_out(&command.out(), "Warning: %s.\n", warning.text.c_str());
  }
}

int add_address(Command& command, const OwnAddress& typed, Addresses addresses) {
  std::erase_if(addresses, [&](const auto& own) { return share_a_leaf(own, typed); });
  addresses.push_back(typed);
  if (const auto refusal = find_refusal(addresses)) {
    return command.refuse(*refusal);
  }
  command.set(relative_path(typed), to_string(typed.address));
  const int status = command.commit();
  if (status == CMD_SUCCESS) {
    print_warnings(command, typed);
  }
  return status;
}

// Without an address, that of each family goes.
int remove_address(Command& command, Colour colour, const std::optional<wire::IpAddress>& typed,
                   const Addresses& addresses) {
  bool found = false;
  for (const OwnAddress& own : addresses) {
    if (typed ? !share_a_leaf(own, {colour, *typed}) : own.colour != colour) {
      continue;
    }
    if (typed && own.address != *typed) {
      return command.refuse(std::string("The ") + to_string(colour) + " address is " +
                            to_string(own.address) + ", not " + to_string(*typed));
    }
    command.remove(relative_path(own));
    found = true;
  }
  return found ? command.commit() : CMD_SUCCESS;
}

}  // namespace
}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int mrt_address(Command& command) {
  const Colour colour = command.has("red") ? Colour::kRed : Colour::kBlue;
  const std::optional<std::string> text = command.text("address");
  const auto typed = text ? parse_address(*text) : std::nullopt;
  if (text && !typed) {
    return command.refuse(*text + " is not an IP address");
  }
  const Addresses addresses = read_addresses(command.candidate(std::string("./") + kAddressesPath));
  return command.negated() ? remove_address(command, colour, typed, addresses)
                           : add_address(command, {colour, typed.value()}, addresses);
}

}  // namespace detour::frr::commands
