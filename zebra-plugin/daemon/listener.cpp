// SPDX-License-Identifier: GPL-2.0-or-later
// A filter in the kernel keeps zebra's own changes, which may be millions, off the socket.
#include "daemon/listener.hpp"

#include <linux/filter.h>
#include <linux/rtnetlink.h>

#include <array>

#include "daemon/kernel.hpp"
#include "frr/support/guard.hpp"
#include "frr/support/timer.hpp"
#include "wire/zebra_messages.hpp"

namespace detour::standby {
namespace {

// The filter reads every field as big-endian.
bool listen_to_others(int socket, const detour_own_ports& own) {
  constexpr std::uint32_t kProtocolAt = NLMSG_HDRLEN + offsetof(rtmsg, rtm_protocol);
  std::array<sock_filter, 11> steps{{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(nlmsghdr, nlmsg_pid)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, htonl(own.command), 8, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, htonl(own.dataplane), 7, 0),
      BPF_STMT(BPF_LD | BPF_H | BPF_ABS, offsetof(nlmsghdr, nlmsg_type)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, htons(RTM_DELROUTE), 0, 2),
      BPF_STMT(BPF_LD | BPF_B | BPF_ABS, kProtocolAt),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, wire::kStandbyProtocol, 2, 3),
      BPF_STMT(BPF_LD | BPF_H | BPF_ABS, offsetof(nlmsghdr, nlmsg_flags)),
      BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, htons(NLM_F_REPLACE), 0, 1),
      BPF_STMT(BPF_RET | BPF_K, UINT16_MAX),
      BPF_STMT(BPF_RET | BPF_K, 0),
  }};
  const sock_fprog filter{steps.size(), steps.data()};
  const sockaddr_nl groups{AF_NETLINK, 0, 0, RTMGRP_IPV4_ROUTE | RTMGRP_IPV6_ROUTE};
  return setsockopt(socket, SOL_SOCKET, SO_ATTACH_FILTER, &filter, sizeof filter) == 0 &&
         bind(socket, reinterpret_cast<const sockaddr*>(&groups), sizeof groups) == 0;
}

}  // namespace

Listener::Listener(ns_id_t namespace_id, OnLoss on_loss)
    : on_loss_(std::move(on_loss)), socket_(open_netlink_socket(namespace_id)) {
  if (socket_ >= 0 && listen_to_others(socket_, detour_ports_in(namespace_id))) {
    event_add_read(frr::event_loop(), on_readable, this, socket_, &event_);
  } else {
    flog_warn(EC_DETOUR_KERNEL, "detour: a standby route that is removed will not come back: %s",
              safe_strerror(errno));
  }
}

Listener::~Listener() {
  if (event_ != nullptr) {
    event_cancel(&event_);
  }
  if (socket_ >= 0) {
    close(socket_);
  }
}

void Listener::on_readable(detour_event* event) noexcept {
  frr::guarded<read>(static_cast<Listener*>(EVENT_ARG(event)));
}

void Listener::read(Listener* listener) {
  event_add_read(frr::event_loop(), on_readable, listener, listener->socket_, &listener->event_);
  const bool is_whole = read_messages(listener->socket_, [&](const nlmsghdr& route) {
    if (const std::optional<RoutePlace> place = place_in(route)) {
      listener->on_loss_(&*place);
    }
  });
  if (!is_whole) {
    listener->on_loss_(nullptr);
  }
}

}  // namespace detour::standby
