// SPDX-License-Identifier: GPL-2.0-or-later
// Reads, checks and applies this router's colour addresses, and prints them as commands.
#include "frr/mrt/forwarding/model.hpp"

#include <string>
#include <string_view>

#include "frr/mrt/forwarding/own_addresses.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

int validate(nb_cb_pre_validate_args* args) {
  if (const auto refusal = find_refusal(read_addresses(args->dnode))) {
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

}  // namespace

std::string leaf_name(Colour colour, bool ipv6) {
  return std::string(to_string(colour)) + (ipv6 ? "-ipv6" : "-ipv4");
}

std::vector<OwnAddress> read_addresses(const lyd_node* container) {
  std::vector<OwnAddress> addresses;
  for (const bool ipv6 : {false, true}) {
    for (const Colour colour : kColours) {
      const lyd_node* leaf =
          container != nullptr ? find_node(*container, leaf_name(colour, ipv6).c_str()) : nullptr;
      if (leaf != nullptr) {
        addresses.push_back({colour, parse_address(lyd_get_value(leaf)).value()});
      }
    }
  }
  return addresses;
}

void add_forwarding_configuration(YangModel& model) {
  const std::string container = std::string("/frr-isisd:isis/instance/") + kAddressesPath;
  model.container<apply>(container).pre_validate = guarded<validate, int{NB_ERR_VALIDATION}>;
  for (const Colour colour : kColours) {
    model.optional_leaf(container + "/" + leaf_name(colour, false), show_address);
    model.optional_leaf(container + "/" + leaf_name(colour, true), show_address);
  }
}

}  // namespace detour::frr::mrt
