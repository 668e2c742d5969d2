// SPDX-License-Identifier: GPL-2.0-or-later
// `mrt address`: the command, and the YANG nodes that it edits.
#include "frr/mrt/address_config.hpp"

#include <algorithm>
#include <string>
#include <string_view>

#include "frr/command.hpp"
#include "frr/mrt/address_state.hpp"
#include "frr/mrt/config_model.hpp"
#include "frr/northbound.hpp"
#include "mrt/names.hpp"

namespace detour::frr {
namespace {

using Addresses = std::vector<mrt::OwnAddress>;

constexpr const char* kContainer = "frr-isisd-mrt:mrt/frr-isisd-mrt-forwarding:addresses";

std::string leaf_name(mrt::Colour colour, bool ipv6) {
  return std::string(mrt::to_string(colour)) + (ipv6 ? "-ipv6" : "-ipv4");
}

std::string relative_path(const mrt::OwnAddress& own) {
  return std::string("./") + kContainer + "/" + leaf_name(own.colour, own.address.ipv6);
}

Addresses read_addresses(const lyd_node* container) {
  Addresses addresses;
  for (const bool ipv6 : {false, true}) {
    for (const mrt::Colour colour : mrt::kColours) {
      const lyd_node* leaf =
          container != nullptr ? find_node(*container, leaf_name(colour, ipv6).c_str()) : nullptr;
      if (leaf != nullptr) {
        addresses.push_back({colour, mrt::parse_address(lyd_get_value(leaf)).value()});
      }
    }
  }
  return addresses;
}

int validate(nb_cb_pre_validate_args* args) {
  if (const auto refusal = mrt::find_refusal(read_addresses(args->dnode))) {
    strlcpy(args->errmsg, refusal->c_str(), args->errmsg_len);
    return NB_ERR_VALIDATION;
  }
  return NB_OK;
}

void apply(const lyd_node& container) {
  if (auto* area = static_cast<isis_area*>(nb_running_get_entry(&container, nullptr, false))) {
    set_colour_addresses(*area, read_addresses(&container));
  }
}

void show_address(vty* out, const lyd_node* leaf, bool /*show_defaults*/) {
  const bool red = std::string_view(leaf->schema->name).starts_with("red");
  vty_out(out, " mrt address %s %s\n", red ? "red" : "blue", lyd_get_value(leaf));
}

bool share_a_leaf(const mrt::OwnAddress& a, const mrt::OwnAddress& b) {
  return a.colour == b.colour && a.address.ipv6 == b.address.ipv6;
}

// A line from a file is not in effect yet, so this goes by the candidate.
void print_warnings(const Command& command, const mrt::OwnAddress& own) {
  const bool multi_topology = command.candidate("./multi-topology/ipv6-unicast") != nullptr;
  AddressSetting setting{.vrf = lyd_get_value(command.candidate("./vrf"))};
  setting.ipv6_topology = multi_topology ? ISIS_MT_IPV6_UNICAST : ISIS_MT_STANDARD;
  for (const auto& profile : read_mrt_config(command.candidate("./frr-isisd-mrt:mrt")).profiles) {
    setting.profiles.push_back(profile.values);
  }
  for (const AddressWarning& warning : find_warnings(own, setting)) {
    vty_out(&command.out(), "Warning: %s.\n", warning.text.c_str());
  }
}

int add_address(Command& command, const mrt::OwnAddress& typed, Addresses addresses) {
  std::erase_if(addresses, [&](const auto& own) { return share_a_leaf(own, typed); });
  addresses.push_back(typed);
  if (const auto refusal = mrt::find_refusal(addresses)) {
    return command.refuse(*refusal);
  }
  command.set(relative_path(typed), mrt::to_string(typed.address));
  const int status = command.commit();
  if (status == CMD_SUCCESS) {
    print_warnings(command, typed);
  }
  return status;
}

// Without an address, that of each family goes.
int remove_address(Command& command, mrt::Colour colour,
                   const std::optional<wire::IpAddress>& typed, const Addresses& addresses) {
  bool found = false;
  for (const mrt::OwnAddress& own : addresses) {
    if (typed ? !share_a_leaf(own, {colour, *typed}) : own.colour != colour) {
      continue;
    }
    if (typed && own.address != *typed) {
      return command.refuse(std::string("The ") + mrt::to_string(colour) + " address is " +
                            mrt::to_string(own.address) + ", not " + mrt::to_string(*typed));
    }
    command.remove(relative_path(own));
    found = true;
  }
  return found ? command.commit() : CMD_SUCCESS;
}

}  // namespace

int commands::mrt_address(Command& command) {
  const mrt::Colour colour = command.has("red") ? mrt::Colour::kRed : mrt::Colour::kBlue;
  const std::optional<std::string> text = command.text("address");
  const auto typed = text ? mrt::parse_address(*text) : std::nullopt;
  if (text && !typed) {
    return command.refuse(*text + " is not an IP address");
  }
  const Addresses addresses = read_addresses(command.candidate(std::string("./") + kContainer));
  return command.negated() ? remove_address(command, colour, typed, addresses)
                           : add_address(command, {colour, typed.value()}, addresses);
}

void add_colour_address_nodes(YangModel& model) {
  const std::string container = std::string("/frr-isisd:isis/instance/") + kContainer;
  model.container<apply>(container).pre_validate = guarded<validate, int{NB_ERR_VALIDATION}>;
  for (const mrt::Colour colour : mrt::kColours) {
    model.optional_leaf(container + "/" + leaf_name(colour, false), show_address);
    model.optional_leaf(container + "/" + leaf_name(colour, true), show_address);
  }
}

}  // namespace detour::frr
