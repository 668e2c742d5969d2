// SPDX-License-Identifier: GPL-2.0-or-later
// The kernel does the filtering, next-hop groups included, and the dump ends at the first match.
#include "frr/reverse_metric/proof/kernel.hpp"

#include <libmnl/libmnl.h>
#include <linux/rtnetlink.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "frr/support/descriptor.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::frr::reverse_metric {
namespace {

constexpr std::size_t kBufferSize = 32768;

struct Search {
  RouteKind kind;
  prefix found{};
  std::uint32_t metric = 0;
};

int read_attribute(const nlattr* attribute, void* data) noexcept {
  Search& search = *static_cast<Search*>(data);
  if (mnl_attr_get_type(attribute) == RTA_DST) {
    std::memcpy(&search.found.u, mnl_attr_get_payload(attribute),
                std::min<std::size_t>(mnl_attr_get_payload_len(attribute), sizeof(in6_addr)));
  } else if (mnl_attr_get_type(attribute) == RTA_PRIORITY) {
    search.metric = mnl_attr_get_u32(attribute);
  }
  return MNL_CB_OK;
}

int keep_first(const nlmsghdr* message, void* data) noexcept {
  const auto& route = *static_cast<const rtmsg*>(mnl_nlmsg_get_payload(message));
  Search one{static_cast<Search*>(data)->kind};
  mnl_attr_parse(message, sizeof route, read_attribute, &one);
  if ((route.rtm_family != AF_INET && route.rtm_family != AF_INET6) ||
      (one.kind == RouteKind::kOverride && one.metric != wire::kOverrideMetric)) {
    return MNL_CB_OK;
  }
  one.found.family = route.rtm_family;
  one.found.prefixlen = route.rtm_dst_len;
  *static_cast<Search*>(data) = one;
  return MNL_CB_STOP;
}

prefix first_route(const interface& link, std::uint8_t family, RouteKind kind) {
  const Descriptor netlink =
      Descriptor::socket(link.vrf->vrf_id, AF_NETLINK, SOCK_RAW, NETLINK_ROUTE);
  // Without this, which Linux has had since 4.20, the kernel ignores the filter.
  netlink.set_option(SOL_NETLINK, NETLINK_GET_STRICT_CHK, 1);

  std::vector<char> buffer(kBufferSize);
  nlmsghdr* request = mnl_nlmsg_put_header(buffer.data());
  request->nlmsg_type = RTM_GETROUTE;
  request->nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP;
  auto& filter = *static_cast<rtmsg*>(mnl_nlmsg_put_extra_header(request, sizeof(rtmsg)));
  filter.rtm_family = family;
  filter.rtm_protocol = kind == RouteKind::kIsis ? RTPROT_ISIS : wire::kStandbyProtocol;
  mnl_attr_put_u32(request, RTA_OIF, link.ifindex);
  Descriptor::check(send(netlink.get(), request, request->nlmsg_len, 0));

  Search search{kind};
  for (int status = MNL_CB_OK; status != MNL_CB_STOP;) {
    const ssize_t size = recv(netlink.get(), buffer.data(), buffer.size(), 0);
    Descriptor::check(size);
    status = mnl_cb_run(buffer.data(), size, 0, 0, keep_first, &search);
    Descriptor::check(status);
  }
  return search.found;
}

}  // namespace

std::optional<std::string> find_kernel_route(const interface& link, RouteKind kind) {
  for (const std::uint8_t family : {AF_INET, AF_INET6}) {
    if (const prefix found = first_route(link, family, kind); found.family != AF_UNSPEC) {
      char text[PREFIX_STRLEN];
      return prefix2str(&found, text, sizeof text);
    }
  }
  return std::nullopt;
}

}  // namespace detour::frr::reverse_metric
