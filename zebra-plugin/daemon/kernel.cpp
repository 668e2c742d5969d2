// SPDX-License-Identifier: GPL-2.0-or-later
// Routes go over zebra's own command socket. zebra filters out the notifications that requests on
// it cause, where a table's worth from another socket could overrun its listener, which it does not
// survive.
#include "daemon/kernel.hpp"

#include <memory>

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

}  // namespace

Refusals send_route_requests(ns_id_t namespace_id, const Batch& batch, const OnAnswer& on_answer) {
  const int socket = detour_command_socket(namespace_id);
  const Privileged privileged;
  // A namespace that has gone has taken its routes with it.
  return socket < 0 ? Refusals{} : send_requests(socket, batch, on_answer);
}

Refusals send_device_requests(ns_id_t namespace_id, const Batch& batch, const OnAnswer& on_answer) {
  if (batch.empty() || detour_command_socket(namespace_id) < 0) {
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
    remove(send_route_requests, dump_routes(ipv6));
    remove(send_route_requests, dump_rules(ipv6));
  }
  remove(send_device_requests, dump_devices());
}

}  // namespace detour::standby
