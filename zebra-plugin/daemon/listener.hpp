// SPDX-License-Identifier: GPL-2.0-or-later
// Hears when another program removes or replaces one of the module's routes, in one namespace.
#pragma once

#include <functional>

#include "daemon/zebra.hpp"
#include "standby/routes.hpp"

namespace detour::standby {

class Listener {
 public:
  // Given null when too many have gone to tell which.
  using OnLoss = std::function<void(const RoutePlace*)>;

  Listener(ns_id_t namespace_id, OnLoss on_loss);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener();

 private:
  static void on_readable(detour_event* event) noexcept;
  static void read(Listener* listener);

  OnLoss on_loss_;
  int socket_;
  detour_event* event_ = nullptr;
};

}  // namespace detour::standby
