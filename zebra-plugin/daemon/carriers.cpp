// SPDX-License-Identifier: GPL-2.0-or-later
// Polls only the devices whose events Linux puts off.
#include "daemon/carriers.hpp"

#include <algorithm>
#include <vector>

#include "daemon/kernel.hpp"
#include "standby/devices.hpp"

namespace detour::standby {
namespace {

constexpr std::chrono::milliseconds kChoiceDelay{500};
// The kernel is late only within a second of another link's event.
constexpr std::chrono::milliseconds kAlertTime{1200};
constexpr std::chrono::milliseconds kAlertPoll{20};
// zebra does not hear of every event: not of those in other namespaces, for one.
constexpr std::chrono::milliseconds kIdlePoll{200};
constexpr std::chrono::milliseconds kPollPerDevice{1};
constexpr int kDeepestStack = 4;

std::vector<Device> read_devices(ns_id_t namespace_id, const std::set<int>& interfaces) {
  Batch batch;
  for (const int interface : interfaces) {
    add_device_query(batch, interface);
  }
  std::vector<Device> devices;
  ask_kernel(namespace_id, batch,
             [&](const nlmsghdr& answer) { devices.push_back(device_in(answer)); });
  return devices;
}

}  // namespace

void Carriers::note_change() {
  if (!choice_timer_.running()) {
    choice_timer_.start(kChoiceDelay);
  }
}

void Carriers::note_link_event() {
  alert_until_ = Clock::now() + kAlertTime;
  if (poll_timer_.remaining() > kAlertPoll) {
    poll_timer_.start(kAlertPoll);
  }
}

void Carriers::choose() {
  polled_ = marked_;
  for (auto [namespace_id, interfaces] : wanted_()) {
    for (int depth = 0; depth < kDeepestStack && !interfaces.empty(); ++depth) {
      for (const Device& device : read_devices(namespace_id, std::exchange(interfaces, {}))) {
        if (device.below != 0) {
          interfaces.insert(device.below);
        } else if (!device.is_prompt) {
          polled_[namespace_id].insert(device.interface);
        }
      }
    }
  }
  poll();
}

void Carriers::poll() {
  Interfaces marked;
  int count = 0;
  for (const auto& [namespace_id, interfaces] : polled_) {
    Batch changes;
    for (const Device& device : read_devices(namespace_id, interfaces)) {
      const bool is_late = device.is_running && !device.has_carrier;
      const bool is_marked = device.is_dormant && marked_[namespace_id].contains(device.interface);
      // The carrier may have come back just before the mark, and then nothing else removes it.
      if (is_late || (is_marked && device.has_carrier)) {
        add_dormancy(changes, device.interface, is_late);
      }
      if (is_late || is_marked) {
        marked[namespace_id].insert(device.interface);
      }
      ++count;
    }
    send_device_requests(namespace_id, changes);
  }
  marked_ = std::move(marked);
  if (count > 0) {
    const auto interval = Clock::now() < alert_until_ ? kAlertPoll : kIdlePoll;
    poll_timer_.start(std::max(interval, count * kPollPerDevice));
  }
}

}  // namespace detour::standby
