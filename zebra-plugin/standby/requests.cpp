// SPDX-License-Identifier: GPL-2.0-or-later
// Builds them with libmnl.
#include "standby/requests.hpp"

#include <libmnl/libmnl.h>
#include <net/if.h>
#include <netinet/in.h>

// These rely on the C library's coming first.
#include <linux/fib_rules.h>
#include <linux/if_tunnel.h>
#include <linux/ip6_tunnel.h>
#include <linux/lwtunnel.h>
#include <linux/mpls.h>
#include <linux/mpls_iptunnel.h>
#include <linux/rtnetlink.h>

#include <array>

#include "wire/zebra_messages.hpp"

namespace detour::standby {
namespace {

using wire::kStandbyProtocol;

// By slot.
constexpr std::array<std::uint32_t, kSlots.size()> kMetrics = {wire::kOverrideMetric,
                                                               wire::kStandbyMetric, 1, 2, 3};
constexpr std::uint32_t kExitTable = 22100;
// IPv6 refuses a gateway on a tunnel, even with onlink, unless some table leads to it that way.
constexpr std::uint32_t kGatewayTable = 22101;
constexpr std::uint32_t kRulePriority = 221;
constexpr std::uint8_t kOuterHopLimit = 255;
constexpr std::uint8_t kInheritTos = 1;
constexpr std::size_t kRoomForRequest = 512;
constexpr std::size_t kRoomForHop = 160;

std::uint8_t family_of(bool ipv6) { return ipv6 ? AF_INET6 : AF_INET; }

// One request at the end of a batch, which is cut to size when this goes.
template <typename Header>
class Request {
 public:
  Request(Batch& batch, std::uint16_t type, std::uint16_t flags, std::size_t hops = 0)
      : batch_(batch), start_(batch.size()) {
    batch.resize(start_ + kRoomForRequest + hops * kRoomForHop);
    message_ = mnl_nlmsg_put_header(&batch[start_]);
    message_->nlmsg_type = type;
    message_->nlmsg_flags = NLM_F_REQUEST | flags;
    header_ = static_cast<Header*>(mnl_nlmsg_put_extra_header(message_, sizeof(Header)));
  }
  Request(const Request&) = delete;
  Request& operator=(const Request&) = delete;
  ~Request() { batch_.resize(start_ + message_->nlmsg_len); }

  Header* operator->() const { return header_; }
  operator nlmsghdr*() const { return message_; }

 private:
  Batch& batch_;
  std::size_t start_;
  nlmsghdr* message_;
  Header* header_;
};

void put_address(nlmsghdr* message, std::uint16_t type, const wire::IpAddress& address) {
  mnl_attr_put(message, type, address.view().size(), address.octets.data());
}

void put_labels(nlmsghdr* message, const std::vector<std::uint32_t>& labels) {
  std::vector<std::uint32_t> stack;
  for (const std::uint32_t label : labels) {
    const bool is_last = stack.size() + 1 == labels.size();
    stack.push_back(htonl(label << MPLS_LS_LABEL_SHIFT | (is_last ? MPLS_LS_S_MASK : 0)));
  }
  mnl_attr_put_u16(message, RTA_ENCAP_TYPE, LWTUNNEL_ENCAP_MPLS);
  nlattr* encapsulation = mnl_attr_nest_start(message, RTA_ENCAP);
  mnl_attr_put(message, MPLS_IPTUNNEL_DST, stack.size() * sizeof stack[0], stack.data());
  mnl_attr_nest_end(message, encapsulation);
}

// Returns the hop's flags. The neighbour is known to be on the link, even one with no subnet.
std::uint8_t put_hop(nlmsghdr* message, const Hop& hop, bool ipv6) {
  if (!hop.labels.empty()) {
    put_labels(message, hop.labels);
  }
  if (hop.gateway && hop.gateway->ipv6 == ipv6) {
    put_address(message, RTA_GATEWAY, *hop.gateway);
  } else if (hop.gateway) {
    struct {
      sa_family_t family;
      std::array<std::uint8_t, wire::IpAddress::kIpv6Size> octets;
    } const via{family_of(hop.gateway->ipv6), hop.gateway->octets};
    mnl_attr_put(message, RTA_VIA, sizeof via.family + hop.gateway->view().size(), &via);
  }
  return hop.gateway && !hop.gateway->ipv6 ? RTNH_F_ONLINK : 0;
}

void put_hops(const Request<rtmsg>& request, const Hops& hops, bool ipv6) {
  if (hops.size() == 1) {
    mnl_attr_put_u32(request, RTA_OIF, hops[0].interface);
    request->rtm_flags = put_hop(request, hops[0], ipv6);
    return;
  }
  nlattr* all = mnl_attr_nest_start(request, RTA_MULTIPATH);
  for (const Hop& hop : hops) {
    auto* one = static_cast<rtnexthop*>(mnl_nlmsg_put_extra_header(request, sizeof(rtnexthop)));
    one->rtnh_ifindex = hop.interface;
    one->rtnh_flags = put_hop(request, hop, ipv6);
    one->rtnh_len =
        static_cast<char*>(mnl_nlmsg_get_payload_tail(request)) - reinterpret_cast<char*>(one);
  }
  mnl_attr_nest_end(request, all);
}

void describe_route(const Request<rtmsg>& request, const Prefix& prefix, std::uint32_t table,
                    std::uint32_t metric) {
  request->rtm_family = family_of(prefix.ipv6);
  request->rtm_dst_len = prefix.length;
  request->rtm_protocol = kStandbyProtocol;
  put_address(request, RTA_DST, {prefix.ipv6, prefix.address});
  mnl_attr_put_u32(request, RTA_TABLE, table);
  mnl_attr_put_u32(request, RTA_PRIORITY, metric);
}

void add_rule(Batch& batch, std::uint16_t type, const Tunnel& tunnel, std::uint16_t direction) {
  const Request<fib_rule_hdr> request(batch, type, type == RTM_NEWRULE ? NLM_F_CREATE : 0);
  request->family = family_of(tunnel.address.ipv6);
  request->action = FR_ACT_TO_TBL;
  mnl_attr_put_strz(request, direction, tunnel.name.c_str());
  mnl_attr_put_u32(request, FRA_TABLE, direction == FRA_IIFNAME ? kExitTable : kGatewayTable);
  mnl_attr_put_u32(request, FRA_PRIORITY, kRulePriority);
  mnl_attr_put_u8(request, FRA_PROTOCOL, kStandbyProtocol);
}

// In a VRF, a rule sees the VRF's device as the one that a packet came in on.
void add_rules(Batch& batch, std::uint16_t type, const Tunnel& tunnel) {
  if (tunnel.vrf_device == 0) {
    add_rule(batch, type, tunnel, FRA_IIFNAME);
  }
  if (tunnel.address.ipv6) {
    add_rule(batch, type, tunnel, FRA_OIFNAME);
  }
}

void add_link_removal(Batch& batch, int interface) {
  Request<ifinfomsg>(batch, RTM_DELLINK, 0)->ifi_index = interface;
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

const nlattr* find_attribute(const nlmsghdr& message, std::size_t header_size, std::uint16_t type) {
  const auto* end = static_cast<const char*>(mnl_nlmsg_get_payload_tail(&message));
  for (const auto* one =
           static_cast<const nlattr*>(mnl_nlmsg_get_payload_offset(&message, header_size));
       mnl_attr_ok(one, static_cast<int>(end - reinterpret_cast<const char*>(one)));
       one = mnl_attr_next(one)) {
    if (mnl_attr_get_type(one) == type) {
      return one;
    }
  }
  return nullptr;
}

// The same route or rule, by the attributes that name it.
template <typename Header>
Header& add_removal(Batch& batch, std::uint16_t type, const nlmsghdr& answer,
                    std::initializer_list<std::uint16_t> keys) {
  const Request<Header> request(batch, type, 0);
  for (const std::uint16_t key : keys) {
    if (const nlattr* found = find_attribute(answer, sizeof(Header), key)) {
      mnl_attr_put(request, key, mnl_attr_get_payload_len(found), mnl_attr_get_payload(found));
    }
  }
  return *request.operator->() = *static_cast<const Header*>(mnl_nlmsg_get_payload(&answer));
}

Batch dump_request(std::uint16_t type, std::uint8_t family) {
  Batch batch;
  // Each kind's header starts with the family.
  Request<ifinfomsg>(batch, type, NLM_F_DUMP)->ifi_family = family;
  return batch;
}

}  // namespace

void add_route_request(Batch& batch, std::uint32_t table, const RouteChange& change) {
  const auto& [prefix, slot, hops, source, is_new] = change;
  // A new route must not replace another owner's.
  const int flags = hops.empty() ? 0 : NLM_F_CREATE | (is_new ? NLM_F_EXCL : NLM_F_REPLACE);
  const Request<rtmsg> request(batch, hops.empty() ? RTM_DELROUTE : RTM_NEWROUTE, flags,
                               hops.size());
  describe_route(request, prefix, slot >= Slot::kExit ? kExitTable : table,
                 kMetrics.at(static_cast<std::size_t>(slot)));
  if (hops.empty()) {
    request->rtm_scope = RT_SCOPE_NOWHERE;
  } else if (hops[0].interface == 0) {
    request->rtm_type = slot == Slot::kThrow ? RTN_THROW : RTN_BLACKHOLE;
  } else {
    request->rtm_type = RTN_UNICAST;
    put_hops(request, hops, prefix.ipv6);
    if (source) {
      put_address(request, RTA_PREFSRC, *source);
    }
  }
}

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

int interface_in(const nlmsghdr& answer) {
  return static_cast<const ifinfomsg*>(mnl_nlmsg_get_payload(&answer))->ifi_index;
}

Batch start_tunnel(const Tunnel& tunnel) {
  Batch batch = resize_tunnel(tunnel);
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
  add_rules(batch, RTM_NEWRULE, tunnel);
  if (tunnel.address.ipv6) {
    const Request<rtmsg> request(batch, RTM_NEWROUTE, NLM_F_CREATE);
    describe_route(request, {.ipv6 = true}, kGatewayTable, tunnel.interface);
    request->rtm_type = RTN_UNICAST;
    put_hops(request, {{tunnel.interface}}, true);
  }
  return batch;
}

Batch resize_tunnel(const Tunnel& tunnel) {
  Batch batch;
  {
    const Request<ifinfomsg> request(batch, RTM_SETLINK, 0);
    request->ifi_index = tunnel.interface;
    mnl_attr_put_u32(request, IFLA_MTU, tunnel.mtu);
  }
  return batch;
}

Batch remove_tunnel(const Tunnel& tunnel) {
  Batch batch;
  add_rules(batch, RTM_DELRULE, tunnel);
  add_link_removal(batch, tunnel.interface);
  return batch;
}

Batch dump_routes(bool ipv6) { return dump_request(RTM_GETROUTE, family_of(ipv6)); }
Batch dump_rules(bool ipv6) { return dump_request(RTM_GETRULE, family_of(ipv6)); }
Batch dump_devices() { return dump_request(RTM_GETLINK, AF_UNSPEC); }

void add_removal_if_ours(Batch& batch, const nlmsghdr& answer) {
  const void* header = mnl_nlmsg_get_payload(&answer);
  if (answer.nlmsg_type == RTM_NEWROUTE) {
    if (static_cast<const rtmsg*>(header)->rtm_protocol == kStandbyProtocol) {
      add_removal<rtmsg>(batch, RTM_DELROUTE, answer, {RTA_DST, RTA_TABLE, RTA_PRIORITY})
          .rtm_flags = 0;
    }
  } else if (answer.nlmsg_type == RTM_NEWRULE) {
    const nlattr* protocol = find_attribute(answer, sizeof(fib_rule_hdr), FRA_PROTOCOL);
    if (protocol != nullptr && mnl_attr_get_u8(protocol) == kStandbyProtocol) {
      add_removal<fib_rule_hdr>(batch, RTM_DELRULE, answer,
                                {FRA_IIFNAME, FRA_OIFNAME, FRA_TABLE, FRA_PRIORITY, FRA_PROTOCOL});
    }
  } else if (answer.nlmsg_type == RTM_NEWLINK) {
    const nlattr* group = find_attribute(answer, sizeof(ifinfomsg), IFLA_GROUP);
    const nlattr* name = find_attribute(answer, sizeof(ifinfomsg), IFLA_IFNAME);
    if (group != nullptr && name != nullptr && mnl_attr_get_u32(group) == kStandbyProtocol &&
        std::string_view(mnl_attr_get_str(name)).starts_with(kTunnelStem)) {
      add_link_removal(batch, interface_in(answer));
    }
  }
}

}  // namespace detour::standby
