// SPDX-License-Identifier: GPL-2.0-or-later
// Routes go over zebra's own command socket. zebra filters out the notifications that requests on
// it cause, where a table's worth from another socket could overrun its listener, which it does not
// survive.
#include "daemon/kernel.hpp"

#include <libmnl/libmnl.h>

#include <array>
#include <memory>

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

// Its routes and devices go with it.
bool is_gone(const zebra_ns* space) { return space == nullptr || space->netlink_cmd.sock < 0; }

}  // namespace

Refusals send_route_requests(ns_id_t namespace_id, const Batch& batch, const OnAnswer& on_answer) {
  const zebra_ns* space = find_namespace(namespace_id);
  const Privileged privileged;
  return is_gone(space) ? Refusals{} : send_requests(space->netlink_cmd.sock, batch, on_answer);
}

Refusals send_device_requests(ns_id_t namespace_id, const Batch& batch, const OnAnswer& on_answer) {
  if (batch.empty() || is_gone(find_namespace(namespace_id))) {
    return {};
  }
  const Privileged privileged;
  const int socket = ns_socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE, namespace_id);
  if (socket < 0) {
    return {errno, 1};
  }
  const std::unique_ptr<const int, void (*)(const int*)> closer(
      &socket, [](const int* one) { close(*one); });
  return send_requests(socket, batch, on_answer);
}

void remove_all_ours(ns_id_t namespace_id) {
  const auto remove = [&](auto send, std::uint16_t type, std::uint8_t family) {
    Batch removals;
    send(namespace_id, dump_request(type, family),
         [&](const nlmsghdr& answer) { add_removal_if_ours(removals, answer); });
    if (const Refusals refusals = send(namespace_id, removals, {}); refusals.count > 0) {
      flog_warn(EC_DETOUR_KERNEL, "detour: %zu standby routes, rules or tunnels stay behind: %s",
                refusals.count, safe_strerror(refusals.first));
    }
  };
  for (const std::uint8_t family : {AF_INET, AF_INET6}) {
    remove(send_route_requests, RTM_GETROUTE, family);
    remove(send_route_requests, RTM_GETRULE, family);
  }
  remove(send_device_requests, RTM_GETLINK, AF_UNSPEC);
}

interface* find_interface(ns_id_t namespace_id, int index) {
  zebra_ns* space = find_namespace(namespace_id);
  return space != nullptr ? if_lookup_by_index_per_ns(space, index) : nullptr;
}

}  // namespace detour::standby
