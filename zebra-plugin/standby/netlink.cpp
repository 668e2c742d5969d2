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

bool is_refusal(const nlmsgerr& error) {
  const std::uint16_t type = error.msg.nlmsg_type;
  const bool removes =
      type == RTM_DELROUTE || type == RTM_DELRULE || type == RTM_DELLINK || type == RTM_DELNEXTHOP;
  const bool is_gone = error.error == -ESRCH || error.error == -ENOENT || error.error == -ENODEV;
  return error.error != 0 && !(removes && is_gone);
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

bool read_messages(int socket, const OnMessage& on_message) {
  alignas(nlmsghdr) std::array<std::uint8_t, 32768> block;
  bool is_whole = true;
  for (int size = 0;
       (size = static_cast<int>(recv(socket, block.data(), block.size(), MSG_DONTWAIT))) > 0 ||
       (size < 0 && (errno == EINTR || errno == ENOBUFS));) {
    is_whole = is_whole && (size > 0 || errno != ENOBUFS);
    for (const auto* message = reinterpret_cast<const nlmsghdr*>(block.data());
         mnl_nlmsg_ok(message, size); message = mnl_nlmsg_next(message, &size)) {
      on_message(*message);
    }
  }
  return is_whole;
}

Refusals send_requests(int socket, const Batch& batch, const OnMessage& on_answer,
                       const OnMessage& on_refusal) {
  Refusals refusals;
  const auto hear = [&](const nlmsghdr& answer) {
    const auto* error = static_cast<const nlmsgerr*>(mnl_nlmsg_get_payload(&answer));
    if (answer.nlmsg_type != NLMSG_ERROR && on_answer) {
      on_answer(answer);
    } else if (answer.nlmsg_type == NLMSG_ERROR && is_refusal(*error)) {
      refuse(refusals, -error->error);
      if (on_refusal && answer.nlmsg_seq < batch.size()) {
        on_refusal(*reinterpret_cast<const nlmsghdr*>(&batch[answer.nlmsg_seq]));
      }
    }
  };
  for (wire::ByteView rest = batch; !rest.empty();) {
    const wire::ByteView some = first_requests(rest);
    if (send(socket, some.data(), some.size(), 0) < 0) {
      refuse(refusals, errno);
    }
    // The kernel works on a request while it is being sent, so the answers are there already.
    read_messages(socket, hear);
    rest = rest.subspan(some.size());
  }
  return refusals;
}

}  // namespace detour::standby
