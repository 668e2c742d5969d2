// SPDX-License-Identifier: GPL-2.0-or-later
// A tunnel comes with rules: for what it has unwrapped, for what is bound to it, and for probes.
#include "standby/devices.hpp"

#include <net/if.h>
#include <netinet/in.h>

// These rely on the C library's coming first.
#include <linux/fib_rules.h>
#include <linux/if_tunnel.h>
#include <linux/ip6_tunnel.h>
#include <linux/rtnetlink.h>

#include <span>

#include "standby/message.hpp"
#include "standby/routes.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {
namespace {

using wire::kStandbyProtocol;

// It leads everywhere over each tunnel. Without it, IPv6 refuses a gateway there, even with onlink,
// and a socket that is bound to the tunnel cannot name the far end.
constexpr std::uint32_t kGatewayTable = 22101;
constexpr std::uint32_t kRulePriority = 221;
constexpr std::uint8_t kOuterHopLimit = 255;
constexpr std::uint8_t kInheritTos = 1;

struct Rule {
  std::uint16_t direction;
  const char* device;
  std::uint32_t table;
  bool is_marked = false;  // With the table's number.
};

void add_rule(Batch& batch, std::uint16_t type, bool ipv6, const Rule& rule) {
  const Request<fib_rule_hdr> request(batch, type,
                                      type == RTM_NEWRULE ? NLM_F_CREATE | NLM_F_EXCL : 0);
  request->family = family_of(ipv6);
  request->action = FR_ACT_TO_TBL;
  mnl_attr_put_strz(request, rule.direction, rule.device);
  mnl_attr_put_u32(request, FRA_TABLE, rule.table);
  mnl_attr_put_u32(request, FRA_PRIORITY, kRulePriority);
  mnl_attr_put_u8(request, FRA_PROTOCOL, kStandbyProtocol);
  if (rule.is_marked) {
    mnl_attr_put_u32(request, FRA_FWMARK, rule.table);
  }
}

// In a VRF, a rule sees the VRF's device as the one that a packet came in on.
void add_rules(Batch& batch, std::uint16_t type, const Tunnel& tunnel) {
  const bool ipv6 = tunnel.address.ipv6;
  if (tunnel.vrf_device == 0) {
    add_rule(batch, type, ipv6, {FRA_IIFNAME, tunnel.name.c_str(), kExitTable});
    add_rule(batch, type, ipv6, {FRA_IIFNAME, "lo", wire::probe_mark(tunnel.interface), true});
  }
  add_rule(batch, type, ipv6, {FRA_OIFNAME, tunnel.name.c_str(), kGatewayTable});
}

// An unwrapped packet's source is not behind the tunnel, and may be this router.
void put_settings(nlmsghdr* message, bool ipv6) {
  nlattr* families = mnl_attr_nest_start(message, IFLA_AF_SPEC);
  nlattr* family = mnl_attr_nest_start(message, family_of(ipv6));
  if (ipv6) {
    mnl_attr_put_u8(message, IFLA_INET6_ADDR_GEN_MODE, IN6_ADDR_GEN_MODE_NONE);
  } else {
    nlattr* settings = mnl_attr_nest_start(message, IFLA_INET_CONF);
    mnl_attr_put_u32(message, IPV4_DEVCONF_FORWARDING, 1);
    mnl_attr_put_u32(message, IPV4_DEVCONF_RP_FILTER, 0);
    mnl_attr_put_u32(message, IPV4_DEVCONF_ACCEPT_LOCAL, 1);
    mnl_attr_nest_end(message, settings);
  }
  mnl_attr_nest_end(message, family);
  mnl_attr_nest_end(message, families);
}

// An answer has the settings as an array.
bool takes_any_source(const nlmsghdr& answer) {
  const nlattr* found = find_nested(
      find_nested(find_attribute<ifinfomsg>(answer, IFLA_AF_SPEC), AF_INET), IFLA_INET_CONF);
  if (found == nullptr) {
    return false;
  }
  const std::span values(static_cast<const std::uint32_t*>(mnl_attr_get_payload(found)),
                         mnl_attr_get_payload_len(found) / sizeof(std::uint32_t));
  return values.size() >= IPV4_DEVCONF_ACCEPT_LOCAL && values[IPV4_DEVCONF_RP_FILTER - 1] == 0 &&
         values[IPV4_DEVCONF_ACCEPT_LOCAL - 1] != 0;
}

}  // namespace

Batch create_tunnel(const Tunnel& tunnel) {
  Batch batch;
  {
    const Request<ifinfomsg> request(batch, RTM_NEWLINK, NLM_F_CREATE | NLM_F_EXCL);
    mnl_attr_put_strz(request, IFLA_IFNAME, tunnel.name.c_str());
    mnl_attr_put_u32(request, IFLA_GROUP, kStandbyProtocol);
    if (tunnel.vrf_device != 0) {
      mnl_attr_put_u32(request, IFLA_MASTER, tunnel.vrf_device);
    }
    nlattr* info = mnl_attr_nest_start(request, IFLA_LINKINFO);
    mnl_attr_put_strz(request, IFLA_INFO_KIND, tunnel.address.ipv6 ? "ip6tnl" : "ipip");
    nlattr* data = mnl_attr_nest_start(request, IFLA_INFO_DATA);
    put_address(request, IFLA_IPTUN_LOCAL, tunnel.address);
    mnl_attr_put_u32(request, IFLA_IPTUN_LINK, tunnel.vrf_device);
    mnl_attr_put_u8(request, IFLA_IPTUN_TTL, kOuterHopLimit);
    if (tunnel.address.ipv6) {
      mnl_attr_put_u8(request, IFLA_IPTUN_PROTO, IPPROTO_IPV6);
      mnl_attr_put_u32(request, IFLA_IPTUN_FLAGS,
                       IP6_TNL_F_IGN_ENCAP_LIMIT | IP6_TNL_F_USE_ORIG_TCLASS);
    } else {
      mnl_attr_put_u8(request, IFLA_IPTUN_TOS, kInheritTos);
    }
    mnl_attr_nest_end(request, data);
    mnl_attr_nest_end(request, info);
  }
  return batch;
}

Batch find_tunnel(const Tunnel& tunnel) {
  Batch batch;
  mnl_attr_put_strz(Request<ifinfomsg>(batch, RTM_GETLINK, 0), IFLA_IFNAME, tunnel.name.c_str());
  return batch;
}

Batch start_tunnel(const Tunnel& tunnel) {
  Batch batch;
  {
    const Request<ifinfomsg> request(batch, RTM_SETLINK, 0);
    request->ifi_index = tunnel.interface;
    mnl_attr_put_u32(request, IFLA_MTU, tunnel.mtu);
  }
  {
    const Request<ifinfomsg> request(batch, RTM_SETLINK, 0);
    request->ifi_index = tunnel.interface;
    put_settings(request, tunnel.address.ipv6);
  }
  {
    const Request<ifinfomsg> request(batch, RTM_SETLINK, 0);
    request->ifi_index = tunnel.interface;
    request->ifi_change = request->ifi_flags = IFF_UP;
  }
  return batch;
}

void add_tunnel_rules(Batch& batch, const Tunnel& tunnel) {
  add_rules(batch, RTM_NEWRULE, tunnel);
  add_device_route(batch, kGatewayTable, tunnel.address.ipv6, tunnel.interface);
  if (tunnel.vrf_device == 0) {
    add_device_route(batch, wire::probe_mark(tunnel.interface), tunnel.address.ipv6,
                     tunnel.interface);
  }
}

Batch remove_tunnel(const Tunnel& tunnel) {
  Batch batch;
  add_rules(batch, RTM_DELRULE, tunnel);
  add_link_removal(batch, tunnel.interface);
  return batch;
}

void add_link_removal(Batch& batch, int interface) {
  Request<ifinfomsg>(batch, RTM_DELLINK, 0)->ifi_index = interface;
}

void add_device_query(Batch& batch, int interface) {
  const Request<ifinfomsg> request(batch, RTM_GETLINK, 0);
  request->ifi_index = interface;
  mnl_attr_put_u32(request, IFLA_EXT_MASK, RTEXT_FILTER_SKIP_STATS);
}

Device device_in(const nlmsghdr& answer) {
  const auto& header = header_of<ifinfomsg>(answer);
  const int link = static_cast<int>(find_number<ifinfomsg>(answer, IFLA_LINK).value_or(0));
  const bool is_stacked = link != 0 && link != header.ifi_index;
  const nlattr* state = find_attribute<ifinfomsg>(answer, IFLA_OPERSTATE);
  return {.interface = header.ifi_index,
          .mtu = static_cast<int>(find_number<ifinfomsg>(answer, IFLA_MTU).value_or(0)),
          .below = is_stacked && !find_number<ifinfomsg>(answer, IFLA_LINK_NETNSID) ? link : 0,
          .has_carrier = (header.ifi_flags & IFF_LOWER_UP) != 0,
          .is_running = (header.ifi_flags & IFF_RUNNING) != 0,
          .is_dormant = state != nullptr && mnl_attr_get_u8(state) == IF_OPER_DORMANT,
          .is_prompt = is_stacked || (header.ifi_flags & (IFF_MASTER | IFF_SLAVE)) != 0,
          .takes_any_source = takes_any_source(answer)};
}

void add_dormancy(Batch& batch, int interface, bool is_dormant) {
  const Request<ifinfomsg> request(batch, RTM_SETLINK, 0);
  request->ifi_index = interface;
  mnl_attr_put_u8(request, IFLA_OPERSTATE, is_dormant ? IF_OPER_DORMANT : IF_OPER_UP);
}

}  // namespace detour::standby
