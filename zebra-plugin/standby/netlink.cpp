// SPDX-License-Identifier: GPL-2.0-or-later
// Sends a few requests at a time, and reads their answers before the next.
#include "standby/netlink.hpp"

#include <libmnl/libmnl.h>
#include <linux/rtnetlink.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace detour::standby {
namespace {

// Each refusal takes a buffer of its own, and all of a message's must fit in the socket.
constexpr std::size_t kRequestsAtOnce = 128;
constexpr std::size_t kBytesAtOnce = 65536;

void refuse(Refusals& refusals, int error) {
  refusals.first = refusals.count++ == 0 ? error : refusals.first;
}

void note_error(Refusals& refusals, const nlmsgerr& error) {
  const std::uint16_t type = error.msg.nlmsg_type;
  const bool removes = type == RTM_DELROUTE || type == RTM_DELRULE || type == RTM_DELLINK;
  const bool is_gone = error.error == -ESRCH || error.error == -ENOENT || error.error == -ENODEV;
  if (error.error != 0 && !(removes && is_gone)) {
    refuse(refusals, -error.error);
  }
}

// The kernel works on a request while it is being sent, so the answers are there already.
void read_answers(int socket, Refusals& refusals, const OnAnswer& on_answer) {
  alignas(nlmsghdr) std::array<std::uint8_t, 32768> block;
  for (int size = 0;
       (size = static_cast<int>(recv(socket, block.data(), block.size(), MSG_DONTWAIT))) > 0 ||
       (size < 0 && (errno == EINTR || errno == ENOBUFS));) {
    for (const auto* answer = reinterpret_cast<const nlmsghdr*>(block.data());
         mnl_nlmsg_ok(answer, size); answer = mnl_nlmsg_next(answer, &size)) {
      if (answer->nlmsg_type == NLMSG_ERROR) {
        note_error(refusals, *static_cast<const nlmsgerr*>(mnl_nlmsg_get_payload(answer)));
      } else if (on_answer) {
        on_answer(*answer);
      }
    }
  }
}

wire::ByteView first_requests(wire::ByteView all) {
  std::size_t size = 0;
  for (std::size_t count = 0; count < kRequestsAtOnce && size < std::min(all.size(), kBytesAtOnce);
       ++count) {
    size += reinterpret_cast<const nlmsghdr*>(&all[size])->nlmsg_len;
  }
  return all.first(size);
}

}  // namespace

Refusals send_requests(int socket, const Batch& batch, const OnAnswer& on_answer) {
  Refusals refusals;
  for (wire::ByteView rest = batch; !rest.empty();) {
    const wire::ByteView some = first_requests(rest);
    if (send(socket, some.data(), some.size(), 0) < 0) {
      refuse(refusals, errno);
    }
    read_answers(socket, refusals, on_answer);
    rest = rest.subspan(some.size());
  }
  return refusals;
}

}  // namespace detour::standby
