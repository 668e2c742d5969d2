// SPDX-License-Identifier: GPL-2.0-or-later
// Each slot is a table and a metric.
#include "standby/routes.hpp"

#include <netinet/in.h>

// These rely on the C library's coming first.
#include <linux/lwtunnel.h>
#include <linux/mpls.h>
#include <linux/mpls_iptunnel.h>
#include <linux/nexthop.h>
#include <linux/rtnetlink.h>

#include <array>

#include "standby/message.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {
namespace {

// By slot.
constexpr std::array<std::uint32_t, kSlots.size()> kMetrics = {wire::kOverrideMetric,
                                                               wire::kStandbyMetric, 1, 2, 3};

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
  request->rtm_protocol = wire::kStandbyProtocol;
  put_address(request, RTA_DST, {prefix.ipv6, prefix.address});
  mnl_attr_put_u32(request, RTA_TABLE, table);
  mnl_attr_put_u32(request, RTA_PRIORITY, metric);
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
    // Or the sender of a large packet would be told to shrink all its others.
    if (hops[0].is_sink) {
      nlattr* metrics = mnl_attr_nest_start(request, RTA_METRICS);
      mnl_attr_put_u32(request, RTAX_MTU, UINT16_MAX);
      mnl_attr_nest_end(request, metrics);
    }
    if (source) {
      put_address(request, RTA_PREFSRC, *source);
    }
  }
}

void add_device_route(Batch& batch, std::uint32_t table, bool ipv6, int interface) {
  const Request<rtmsg> request(batch, RTM_NEWROUTE, NLM_F_CREATE | NLM_F_EXCL);
  describe_route(request, {.ipv6 = ipv6}, table, interface);
  request->rtm_type = RTN_UNICAST;
  put_hops(request, {{interface}}, ipv6);
}

void add_next_hop_removal(Batch& batch, std::uint32_t id) {
  mnl_attr_put_u32(Request<nhmsg>(batch, RTM_DELNEXTHOP, 0), NHA_ID, id);
}

std::optional<RoutePlace> place_in(const nlmsghdr& route) {
  const auto& header = header_of<rtmsg>(route);
  const std::uint32_t table = find_number<rtmsg>(route, RTA_TABLE).value_or(header.rtm_table);
  Prefix prefix{header.rtm_family == AF_INET6, {}, header.rtm_dst_len};
  if (const nlattr* address = find_attribute<rtmsg>(route, RTA_DST)) {
    prefix.address =
        wire::IpAddress::from({static_cast<const std::uint8_t*>(mnl_attr_get_payload(address)),
                               mnl_attr_get_payload_len(address)})
            .octets;
  }
  for (const Slot slot : kSlots) {
    if (find_number<rtmsg>(route, RTA_PRIORITY) == kMetrics.at(static_cast<std::size_t>(slot)) &&
        (slot >= Slot::kExit) == (table == kExitTable)) {
      return RoutePlace{table == kExitTable ? kMainTable : table, prefix, slot};
    }
  }
  return std::nullopt;
}

}  // namespace detour::standby
