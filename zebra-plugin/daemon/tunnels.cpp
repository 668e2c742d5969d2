// SPDX-License-Identifier: GPL-2.0-or-later
// Each is bound to one local address. So it unwraps nothing else, and leaves alone the host's other
// tunnels, which a single device in external mode would take the packets of.
#include "daemon/tunnels.hpp"

#include <algorithm>

#include "daemon/client.hpp"
#include "daemon/kernel.hpp"

namespace detour::standby {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kUntilSeen{10};
constexpr milliseconds kUntilMadeAgain{200};
// Not every change of a setting is announced. systemd makes one to each new device.
constexpr milliseconds kMendInterval{1000};
constexpr int kMostNames = 4096;

// 0 if there is none of that name.
int index_of(ns_id_t namespace_id, const Tunnel& tunnel) {
  int index = 0;
  send_device_requests(namespace_id, find_tunnel(tunnel),
                       [&](const nlmsghdr& answer) { index = device_in(answer).interface; });
  return index;
}

void remove(ns_id_t namespace_id, const Tunnel& tunnel) {
  if (tunnel.interface != 0) {
    send_device_requests(namespace_id, remove_tunnel(tunnel));
  }
}

}  // namespace

Tunnels::Made Tunnels::make(ns_id_t namespace_id, Tunnel tunnel) {
  for (int number = 0; number == 0 || (number < kMostNames && index_of(namespace_id, tunnel) != 0);
       ++number) {
    tunnel.name = std::string(kTunnelStem) + std::to_string(number);
  }
  int error = send_device_requests(namespace_id, create_tunnel(tunnel)).first;
  tunnel.interface = error == 0 ? index_of(namespace_id, tunnel) : 0;
  if (error == 0) {
    error = send_device_requests(namespace_id, start_tunnel(tunnel)).first;
  }
  if (error == 0) {
    Batch rules;
    add_tunnel_rules(rules, tunnel);
    // Those of a device that had the name before may still be there.
    const int refusal = send_device_requests(namespace_id, rules).first;
    error = refusal != EEXIST ? refusal : 0;
  }
  if (error != 0) {
    flog_warn(EC_DETOUR_KERNEL, "detour: the kernel refused an %s tunnel: %s",
              tunnel.address.ipv6 ? "ip6tnl" : "ipip", safe_strerror(error));
    remove(namespace_id, tunnel);
    tunnel.interface = 0;
  }
  return {std::move(tunnel), error};
}

void Tunnels::want(zserv& client, const wire::ZebraMessage& wanted) {
  ns_id_t namespace_id = 0;
  const bool has_vrf = detour_namespace_of(wanted.vrf, &namespace_id);
  Set& set = sets_[{&client, wanted.vrf}];
  std::vector<Made> before = std::exchange(set.made, {});
  std::erase_if(before, [&](const Made& old) {
    const bool stays = has_vrf && old.error == 0 &&
                       std::any_of(wanted.items.begin(), wanted.items.end(), [&](const auto& item) {
                         return item.address == old.tunnel.address;
                       });
    if (!stays) {
      remove(set.namespace_id, old.tunnel);
    }
    return !stays;
  });
  if (!has_vrf) {
    return;
  }
  set.namespace_id = namespace_id;
  const int vrf_device = vrf_is_backend_netns() != 0 ? 0 : static_cast<int>(wanted.vrf);
  for (const auto& item : wanted.items) {
    const auto old = std::find_if(before.begin(), before.end(), [&](const Made& one) {
      return one.tunnel.address == item.address;
    });
    if (old == before.end()) {
      set.made.push_back(make(set.namespace_id, {"", item.address, item.value, vrf_device}));
    } else {
      set.made.emplace_back(*old).tunnel.mtu = item.value;
      send_device_requests(set.namespace_id, start_tunnel(set.made.back().tunnel));
    }
  }
  set.answered = {VRF_UNKNOWN};
  timer_.start({});
  mend_timer_.start(kUntilMadeAgain);
}

void Tunnels::forget_client(zserv& client) {
  std::erase_if(sets_, [&](const auto& entry) {
    const auto& [owner, set] = entry;
    for (std::size_t index = 0; owner.first == &client && index < set.made.size(); ++index) {
      remove(set.namespace_id, set.made[index].tunnel);
    }
    if (owner.first == &client) {
      on_sink_(owner.second, 0);
    }
    return owner.first == &client;
  });
}

void Tunnels::note_interface(const interface& changed) {
  if (!sets_.empty() && !timer_.running() &&
      std::string_view(changed.name).starts_with(kTunnelStem)) {
    timer_.start(kUntilMadeAgain);
  }
}

void Tunnels::check() {
  for (auto& [owner, set] : sets_) {
    wire::ZebraMessage state{owner.second};
    bool is_ready = true;
    int sink = 0;
    for (Made& made : set.made) {
      const bool works = detour_is_operative(set.namespace_id, made.tunnel.interface);
      if (!works && made.error == 0 &&
          (made.was_seen || index_of(set.namespace_id, made.tunnel) != made.tunnel.interface)) {
        remove(set.namespace_id, made.tunnel);
        made = make(set.namespace_id, made.tunnel);
      }
      made.was_seen = works;
      sink = works && !made.tunnel.address.ipv6 ? made.tunnel.interface : sink;
      is_ready = is_ready && (works || made.error != 0);
      state.items.push_back({made.tunnel.address, made.tunnel.interface, made.error});
    }
    on_sink_(owner.second, sink);
    if (!is_ready) {
      timer_.start(kUntilSeen);
    } else if (std::exchange(set.answered, state) != state) {
      tell_client(*owner.first, wire::ZebraMessageType::kTunnels, state);
    }
  }
}

void Tunnels::mend() {
  for (const auto& entry : sets_) {
    const Set& set = entry.second;
    Batch batch;
    for (const Made& made : set.made) {
      if (made.error == 0) {
        add_device_query(batch, made.tunnel.interface);
        add_tunnel_rules(batch, made.tunnel);
        mend_timer_.start(kMendInterval);
      }
    }
    std::vector<Device> devices;
    send_route_requests(set.namespace_id, batch,
                        [&](const nlmsghdr& answer) { devices.push_back(device_in(answer)); });
    for (const Device& device : devices) {
      for (const Made& made : set.made) {
        const Tunnel& tunnel = made.tunnel;
        if (tunnel.interface == device.interface && device.is_running &&
            (device.mtu != tunnel.mtu || (!tunnel.address.ipv6 && !device.takes_any_source))) {
          send_device_requests(set.namespace_id, start_tunnel(tunnel));
        }
      }
    }
  }
}

}  // namespace detour::standby
