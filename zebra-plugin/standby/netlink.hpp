// SPDX-License-Identifier: GPL-2.0-or-later
// Gives requests to the kernel.
#pragma once

#include <linux/netlink.h>

#include <cstddef>
#include <functional>

#include "wire/bytes.hpp"

namespace detour::standby {

// Requests one after another, as the kernel takes them.
using Batch = wire::Bytes;

struct Refusals {
  int first = 0;  // An errno value.
  std::size_t count = 0;

  bool operator==(const Refusals&) const = default;
};

using OnMessage = std::function<void(const nlmsghdr&)>;

// Removing what has gone already is no refusal. `on_refusal` is given the request.
Refusals send_requests(int socket, const Batch& batch, const OnMessage& on_answer,
                       const OnMessage& on_refusal = {});

// Reads all that is waiting. False if the socket has overrun, and some messages are lost.
bool read_messages(int socket, const OnMessage& on_message);

}  // namespace detour::standby
