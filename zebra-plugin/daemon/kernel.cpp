// SPDX-License-Identifier: GPL-2.0-or-later
// Uses zebra's own command socket. zebra filters out the notifications that requests on it cause,
// where a table's worth from another socket could overrun its listener, which it does not survive.
#include "daemon/kernel.hpp"

#include <libmnl/libmnl.h>

#include <array>

namespace detour::standby {
namespace {

// Each refusal takes a buffer of its own, and all of a message's must fit in the socket.
constexpr std::size_t kRequestsAtOnce = 128;
constexpr std::size_t kBytesAtOnce = 65536;

class Privileged {
 public:
  Privileged() : raised_(_zprivs_raise(&zserv_privs, "detour")) {}
  Privileged(const Privileged&) = delete;
  Privileged& operator=(const Privileged&) = delete;
  ~Privileged() { _zprivs_lower(&raised_); }

 private:
  zebra_privs_t* raised_;
};

zebra_ns* find_namespace(ns_id_t namespace_id) {
  return static_cast<zebra_ns*>(ns_info_lookup(namespace_id));
}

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
void read_answers(int socket, Refusals& refusals,
                  const std::function<void(const nlmsghdr&)>& on_answer) {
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

Refusals send_requests(ns_id_t namespace_id, const Batch& batch,
                       const std::function<void(const nlmsghdr&)>& on_answer) {
  Refusals refusals;
  const zebra_ns* space = find_namespace(namespace_id);
  if (space == nullptr || space->netlink_cmd.sock < 0) {
    return refusals;  // It has gone, and its routes with it.
  }
  const Privileged privileged;
  for (wire::ByteView rest = batch; !rest.empty();) {
    const wire::ByteView some = first_requests(rest);
    if (send(space->netlink_cmd.sock, some.data(), some.size(), 0) < 0) {
      refuse(refusals, errno);
    }
    read_answers(space->netlink_cmd.sock, refusals, on_answer);
    rest = rest.subspan(some.size());
  }
  return refusals;
}

void remove_all_ours(ns_id_t namespace_id) {
  Batch removals;
  const auto look_through = [&](std::uint16_t type, std::uint8_t family) {
    send_requests(namespace_id, dump_request(type, family),
                  [&](const nlmsghdr& answer) { add_removal_if_ours(removals, answer); });
  };
  for (const std::uint8_t family : {AF_INET, AF_INET6}) {
    look_through(RTM_GETROUTE, family);
    look_through(RTM_GETRULE, family);
  }
  look_through(RTM_GETLINK, AF_UNSPEC);
  if (const Refusals refusals = send_requests(namespace_id, removals); refusals.count > 0) {
    flog_warn(EC_DETOUR_KERNEL, "detour: %zu standby routes, rules or tunnels stay behind: %s",
              refusals.count, safe_strerror(refusals.first));
  }
}

interface* find_interface(ns_id_t namespace_id, int index) {
  zebra_ns* space = find_namespace(namespace_id);
  return space != nullptr ? if_lookup_by_index_per_ns(space, index) : nullptr;
}

}  // namespace detour::standby
