// SPDX-License-Identifier: GPL-2.0-or-later
// It all has the module's number, as its protocol or its group.
#include "standby/leftovers.hpp"

#include <linux/fib_rules.h>
#include <linux/rtnetlink.h>

#include "standby/devices.hpp"
#include "standby/message.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {
namespace {

// The same route or rule, by the attributes that name it.
template <typename Header>
Header& add_removal(Batch& batch, std::uint16_t type, const nlmsghdr& answer,
                    std::initializer_list<std::uint16_t> keys) {
  const Request<Header> request(batch, type, 0);
  for (const std::uint16_t key : keys) {
    if (const nlattr* found = find_attribute<Header>(answer, key)) {
      mnl_attr_put(request, key, mnl_attr_get_payload_len(found), mnl_attr_get_payload(found));
    }
  }
  return *request.operator->() = header_of<Header>(answer);
}

Batch dump_request(std::uint16_t type, std::uint8_t family) {
  Batch batch;
  // Each kind's header starts with the family.
  Request<ifinfomsg>(batch, type, NLM_F_DUMP)->ifi_family = family;
  return batch;
}

}  // namespace

Batch dump_routes(bool ipv6) { return dump_request(RTM_GETROUTE, family_of(ipv6)); }
Batch dump_rules(bool ipv6) { return dump_request(RTM_GETRULE, family_of(ipv6)); }
Batch dump_devices() { return dump_request(RTM_GETLINK, AF_UNSPEC); }

void add_removal_if_ours(Batch& batch, const nlmsghdr& answer) {
  if (answer.nlmsg_type == RTM_NEWROUTE) {
    if (header_of<rtmsg>(answer).rtm_protocol == wire::kStandbyProtocol) {
      add_removal<rtmsg>(batch, RTM_DELROUTE, answer, {RTA_DST, RTA_TABLE, RTA_PRIORITY})
          .rtm_flags = 0;
    }
  } else if (answer.nlmsg_type == RTM_NEWRULE) {
    const nlattr* protocol = find_attribute<fib_rule_hdr>(answer, FRA_PROTOCOL);
    if (protocol != nullptr && mnl_attr_get_u8(protocol) == wire::kStandbyProtocol) {
      add_removal<fib_rule_hdr>(batch, RTM_DELRULE, answer,
                                {FRA_IIFNAME, FRA_OIFNAME, FRA_TABLE, FRA_PRIORITY, FRA_PROTOCOL});
    }
  } else if (answer.nlmsg_type == RTM_NEWLINK) {
    const nlattr* group = find_attribute<ifinfomsg>(answer, IFLA_GROUP);
    const nlattr* name = find_attribute<ifinfomsg>(answer, IFLA_IFNAME);
    if (group != nullptr && name != nullptr && mnl_attr_get_u32(group) == wire::kStandbyProtocol &&
        std::string_view(mnl_attr_get_str(name)).starts_with(kTunnelStem)) {
      add_link_removal(batch, header_of<ifinfomsg>(answer).ifi_index);
    }
  }
}

}  // namespace detour::standby
