// SPDX-License-Identifier: GPL-2.0-or-later
// Gives requests to the kernel.
#pragma once

#include <cstddef>
#include <functional>

#include "standby/requests.hpp"

namespace detour::standby {

struct Refusals {
  int first = 0;  // An errno value.
  std::size_t count = 0;
};

using OnAnswer = std::function<void(const nlmsghdr&)>;

// Removing what has gone already is no refusal.
Refusals send_requests(int socket, const Batch& batch, const OnAnswer& on_answer);

}  // namespace detour::standby
