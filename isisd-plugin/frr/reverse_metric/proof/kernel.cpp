// SPDX-License-Identifier: GPL-2.0-or-later
// The kernel does the filtering, next-hop groups included, and the dump ends at the first match.
#include "frr/reverse_metric/proof/kernel.hpp"

#include <libmnl/libmnl.h>
#include <linux/rtnetlink.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "frr/descriptor.hpp"

namespace detour::frr::reverse_metric {
namespace {

constexpr std::size_t kBufferSize = 32768;

int copy_destination(const nlattr* attribute, void* found) noexcept {
  if (mnl_attr_get_type(attribute) == RTA_DST) {
    std::memcpy(&static_cast<prefix*>(found)->u, mnl_attr_get_payload(attribute),
                std::min<std::size_t>(mnl_attr_get_payload_len(attribute), sizeof(in6_addr)));
  }
  return MNL_CB_OK;
}

int keep_first(const nlmsghdr* message, void* found) noexcept {
  const auto& route = *static_cast<const rtmsg*>(mnl_nlmsg_get_payload(message));
  if (route.rtm_family != AF_INET && route.rtm_family != AF_INET6) {
    return MNL_CB_OK;
  }
  static_cast<prefix*>(found)->family = route.rtm_family;
  static_cast<prefix*>(found)->prefixlen = route.rtm_dst_len;
  mnl_attr_parse(message, sizeof route, copy_destination, found);
  return MNL_CB_STOP;
}

prefix first_route(const interface& link, std::uint8_t family) {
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
  filter.rtm_protocol = RTPROT_ISIS;
  mnl_attr_put_u32(request, RTA_OIF, link.ifindex);
  Descriptor::check(send(netlink.get(), request, request->nlmsg_len, 0));

  prefix found{};
  for (int status = MNL_CB_OK; status != MNL_CB_STOP;) {
    const ssize_t size = recv(netlink.get(), buffer.data(), buffer.size(), 0);
    Descriptor::check(size);
    status = mnl_cb_run(buffer.data(), size, 0, 0, keep_first, &found);
    Descriptor::check(status);
  }
  return found;
}

}  // namespace

std::optional<std::string> find_kernel_route(const interface& link) {
  for (const std::uint8_t family : {AF_INET, AF_INET6}) {
    if (const prefix found = first_route(link, family); found.family != AF_UNSPEC) {
      char text[PREFIX_STRLEN];
      return prefix2str(&found, text, sizeof text);
    }
  }
  return std::nullopt;
}

}  // namespace detour::frr::reverse_metric
