// SPDX-License-Identifier: GPL-2.0-or-later
// Routes go over zebra's own command socket. zebra filters out the notifications that requests on
// it cause, where a table's worth from another socket could overrun its listener, which it does not
// survive.
#include "daemon/kernel.hpp"

#include <fcntl.h>

#include <memory>

#include "standby/leftovers.hpp"
#include "standby/routes.hpp"

namespace detour::standby {
namespace {

class Privileged {
 public:
  Privileged() : raised_(_zprivs_raise(&zserv_privs, "detour")) {}
  Privileged(const Privileged&) = delete;
  Privileged& operator=(const Privileged&) = delete;
  ~Privileged() { _zprivs_lower(&raised_); }

 private:
  zebra_privs_t* raised_;
};

using Closer = std::unique_ptr<const int, decltype([](const int* one) { close(*one); })>;

// The setting is that of the namespace in which its file was opened. Negative if that fails.
int open_compatibility_setting(ns_id_t namespace_id) {
  const ns* space = ns_lookup(namespace_id);
  const bool is_elsewhere = space != nullptr && space != ns_get_default();
  if (is_elsewhere && ns_switch_to_netns(space->name) < 0) {
    return -1;
  }
  const int file = open("/proc/sys/net/ipv4/nexthop_compat_mode", O_RDWR | O_CLOEXEC);
  if (is_elsewhere) {
    ns_switchback_to_initial();
  }
  return file;
}

}  // namespace

int open_netlink_socket(ns_id_t namespace_id) {
  const Privileged privileged;
  return ns_socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE, namespace_id);
}

Refusals send_route_requests(ns_id_t namespace_id, const Batch& batch, const OnMessage& on_answer,
                             const OnMessage& on_refusal) {
  const int socket = detour_command_socket(namespace_id);
  const Privileged privileged;
  // A namespace that has gone has taken its routes with it.
  return socket < 0 ? Refusals{} : send_requests(socket, batch, on_answer, on_refusal);
}

Refusals send_device_requests(ns_id_t namespace_id, const Batch& batch,
                              const OnMessage& on_answer) {
  if (batch.empty() || detour_command_socket(namespace_id) < 0) {
    return {};
  }
  const Privileged privileged;
  const int socket = open_netlink_socket(namespace_id);
  if (socket < 0) {
    return {errno, 1};
  }
  const Closer closer(&socket);
  return send_requests(socket, batch, on_answer);
}

void ask_kernel(ns_id_t namespace_id, const Batch& batch, const OnMessage& on_answer) {
  if (const int socket = detour_command_socket(namespace_id); socket >= 0) {
    send_requests(socket, batch, on_answer);
  }
}

// With nexthop_compat_mode, the kernel announces each IPv6 route that goes, as its own doing. zebra
// would put them back, if it survived that many messages.
bool delete_next_hop_object(ns_id_t namespace_id, std::uint32_t id, bool ipv6) {
  Batch batch;
  add_next_hop_removal(batch, id);
  if (!ipv6) {
    return send_route_requests(namespace_id, batch).count == 0;
  }
  const Privileged privileged;
  const int file = open_compatibility_setting(namespace_id);
  if (file < 0) {
    return false;
  }
  const Closer closer(&file);
  char before = 0;
  if (pread(file, &before, 1, 0) != 1 || pwrite(file, "0", 1, 0) != 1) {
    return false;
  }
  const bool is_gone = send_route_requests(namespace_id, batch).count == 0;
  if (pwrite(file, &before, 1, 0) != 1) {
    flog_warn(EC_DETOUR_KERNEL, "detour: net.ipv4.nexthop_compat_mode stays 0: %s",
              safe_strerror(errno));
  }
  return is_gone;
}

void remove_all_ours(ns_id_t namespace_id) {
  const auto send_quietly = [](ns_id_t id, const Batch& batch, const OnMessage& on_answer) {
    return send_route_requests(id, batch, on_answer);
  };
  const auto remove = [&](auto send, const Batch& dump) {
    Batch removals;
    send(namespace_id, dump,
         [&](const nlmsghdr& answer) { add_removal_if_ours(removals, answer); });
    if (const Refusals refusals = send(namespace_id, removals, {}); refusals.count > 0) {
      flog_warn(EC_DETOUR_KERNEL, "detour: %zu standby routes, rules or tunnels stay behind: %s",
                refusals.count, safe_strerror(refusals.first));
    }
  };
  for (const bool ipv6 : {false, true}) {
    remove(send_quietly, dump_routes(ipv6));
    remove(send_quietly, dump_rules(ipv6));
  }
  remove(send_device_requests, dump_devices());
}

}  // namespace detour::standby
