// SPDX-License-Identifier: GPL-2.0-or-later
// Each is bound to one local address. So it unwraps nothing else, and leaves alone the host's other
// tunnels, which a single device in external mode would take the packets of.
#include "daemon/tunnels.hpp"

#include <algorithm>

#include "daemon/kernel.hpp"

namespace detour::standby {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kUntilSeen{10};
constexpr milliseconds kUntilMadeAgain{200};
constexpr int kMostNames = 4096;

// 0 if there is none of that name.
int index_of(ns_id_t namespace_id, const Tunnel& tunnel) {
  int index = 0;
  send_device_requests(namespace_id, find_tunnel(tunnel),
                       [&](const nlmsghdr& answer) { index = interface_in(answer); });
  return index;
}

void remove(ns_id_t namespace_id, const Tunnel& tunnel) {
  if (tunnel.interface != 0) {
    send_device_requests(namespace_id, remove_tunnel(tunnel));
  }
}

void answer(zserv& client, const wire::ZebraMessage& message) {
  const wire::Bytes body = encode(message);
  stream* packet = stream_new(ZEBRA_MAX_PACKET_SIZ);
  zclient_create_header(packet, ZEBRA_OPAQUE_MESSAGE, VRF_DEFAULT);
  stream_putl(packet, static_cast<std::uint32_t>(wire::ZebraMessageType::kTunnels));
  stream_put(packet, nullptr, DETOUR_OPAQUE_FLAGS_AND_SENDER_SIZE);
  stream_put(packet, body.data(), body.size());
  stream_putw_at(packet, 0, stream_get_endp(packet));
  detour_send_to(&client, packet);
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
      send_device_requests(set.namespace_id, resize_tunnel(set.made.back().tunnel));
    }
  }
  set.answered = {VRF_UNKNOWN};
  timer_.start({});
}

void Tunnels::forget_client(zserv& client) {
  std::erase_if(sets_, [&](const auto& entry) {
    const auto& [owner, set] = entry;
    for (std::size_t index = 0; owner.first == &client && index < set.made.size(); ++index) {
      remove(set.namespace_id, set.made[index].tunnel);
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
    for (Made& made : set.made) {
      const bool works = detour_is_operative(set.namespace_id, made.tunnel.interface);
      if (!works && made.error == 0 &&
          (made.was_seen || index_of(set.namespace_id, made.tunnel) != made.tunnel.interface)) {
        remove(set.namespace_id, made.tunnel);
        made = make(set.namespace_id, made.tunnel);
      }
      made.was_seen = works;
      is_ready = is_ready && (works || made.error != 0);
      state.items.push_back({made.tunnel.address, made.tunnel.interface, made.error});
    }
    if (!is_ready) {
      timer_.start(kUntilSeen);
    } else if (std::exchange(set.answered, state) != state) {
      answer(*owner.first, state);
    }
  }
}

}  // namespace detour::standby
