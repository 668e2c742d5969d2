// SPDX-License-Identifier: GPL-2.0-or-later
// A whole round of probes takes one system call for each device, and one to read.
#include "frr/fast_reroute/probe_sockets.hpp"

#include <linux/filter.h>
#include <netpacket/packet.h>

#include <algorithm>
#include <array>
#include <vector>

#include "frr/fast_reroute/tunnels.hpp"
#include "frr/mrt/forwarding/kernel_settings.hpp"
#include "frr/support/prefixes.hpp"

namespace detour::frr::fast_reroute {
namespace {

constexpr std::size_t kAnswersAtOnce = 64;
constexpr int kMostReads = 16;
constexpr int kSocketRoom = 1 << 20;
constexpr int kLoopbackIndex = 1;

// What a message header points to.
struct Envelope {
  sockaddr_storage address{};
  iovec data{};
  alignas(cmsghdr) std::array<std::uint8_t, CMSG_SPACE(sizeof(in6_pktinfo))> control{};

  mmsghdr header() {
    return {{&address, sizeof address, &data, 1, control.data(), control.size(), 0}, 0};
  }
};

// Only an IPv4 socket gives the IP header.
void take_only(const Descriptor& socket, bool ipv6, std::uint64_t cookie) {
  std::array<sock_filter, 5> steps{{
      ipv6 ? sock_filter BPF_STMT(BPF_LDX | BPF_IMM, 0)
           : sock_filter BPF_STMT(BPF_LDX | BPF_B | BPF_MSH, 0),
      BPF_STMT(BPF_LD | BPF_W | BPF_IND, wire::Probe::kCookieAt),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, static_cast<std::uint32_t>(cookie >> 32U), 0, 1),
      BPF_STMT(BPF_RET | BPF_K, UINT16_MAX),
      BPF_STMT(BPF_RET | BPF_K, 0),
  }};
  socket.set_option(SOL_SOCKET, SO_ATTACH_FILTER, sock_fprog{steps.size(), steps.data()});
}

void put_control(msghdr& message, int level, int type, const auto& value) {
  auto* part = static_cast<cmsghdr*>(message.msg_control);
  part->cmsg_level = level;
  part->cmsg_type = type;
  part->cmsg_len = CMSG_LEN(sizeof value);
  std::memcpy(CMSG_DATA(part), &value, sizeof value);
  message.msg_controllen = CMSG_SPACE(sizeof value);
}

void send_each(const Descriptor& socket, std::span<mmsghdr> messages) {
  while (!messages.empty()) {
    messages =
        messages.subspan(std::max(1, sendmmsg(socket.get(), messages.data(), messages.size(), 0)));
  }
}

// The kernel's stamp is on the calendar's clock, which can be set.
Clock::duration age_of(const msghdr& message, std::chrono::system_clock::time_point now) {
  const cmsghdr* part = CMSG_FIRSTHDR(&message);
  if (part == nullptr || part->cmsg_type != SCM_TIMESTAMPNS) {
    return {};
  }
  timespec stamp{};
  std::memcpy(&stamp, CMSG_DATA(part), sizeof stamp);
  const auto arrival = std::chrono::seconds(stamp.tv_sec) + std::chrono::nanoseconds(stamp.tv_nsec);
  return std::max<Clock::duration>(now.time_since_epoch() - arrival, {});
}

}  // namespace

ProbeSockets::ProbeSockets(const isis_area& area, bool ipv6, std::uint64_t cookie)
    : vrf_id_(area.isis->vrf_id),
      ipv6_(ipv6),
      cookie_(cookie),
      sender_(
          Descriptor::socket(area.isis->vrf_id, ipv6 ? AF_INET6 : AF_INET, SOCK_RAW, IPPROTO_RAW)),
      receiver_(Descriptor::socket(area.isis->vrf_id, ipv6 ? AF_INET6 : AF_INET, SOCK_RAW,
                                   ipv6 ? int{IPPROTO_ICMPV6} : int{IPPROTO_ICMP},
                                   is_in_vrf_device(area) ? area.isis->name : nullptr)),
      can_forward_(!is_in_vrf_device(area) && (ipv6 || forwards_from_loopback(*area.isis))) {
  take_only(receiver_, ipv6, cookie);
  receiver_.set_option(SOL_SOCKET, SO_TIMESTAMPNS, 1);
  receiver_.set_option(SOL_SOCKET, SO_RCVBUF, kSocketRoom);
  // Packets that wait for a dead neighbour's address count against it.
  sender_.set_option(SOL_SOCKET, SO_SNDBUF, kSocketRoom);
}

const Descriptor* ProbeSockets::entrance_to(int device) {
  if (can_forward_ && !entrances_.contains(device)) {
    Descriptor socket = Descriptor::socket(vrf_id_, AF_PACKET, SOCK_DGRAM, 0);
    can_forward_ = socket.set_mark(wire::probe_mark(device));
    entrances_.emplace(device, std::move(socket));
  }
  return can_forward_ ? &entrances_.at(device) : nullptr;
}

void ProbeSockets::send(std::span<Packet> packets) {
  while (!packets.empty()) {
    const int device = packets.front().device;
    const auto others = std::partition(packets.begin(), packets.end(),
                                       [&](const Packet& one) { return one.device == device; });
    if (const Descriptor* entrance = entrance_to(device)) {
      send_as_transit(*entrance, {packets.begin(), others});
    } else {
      send_straight({packets.begin(), others});
    }
    packets = {others, packets.end()};
  }
}

void ProbeSockets::send_as_transit(const Descriptor& entrance, std::span<Packet> packets) const {
  sockaddr_ll loopback{};
  loopback.sll_family = AF_PACKET;
  loopback.sll_protocol = htons(ipv6_ ? ETH_P_IPV6 : ETH_P_IP);
  loopback.sll_ifindex = kLoopbackIndex;
  loopback.sll_halen = ETH_ALEN;
  std::vector<iovec> data(packets.size());
  std::vector<mmsghdr> messages;
  for (Packet& packet : packets) {
    // IPv4 forwards nothing from the router's own address, and IPv6 unwraps nothing from its own.
    packet.octets = wire::wrap(packet.octets, ipv6_ ? packet.own_address : packet.tunnel_end,
                               packet.tunnel_end);
    iovec& own = data[messages.size()] = {packet.octets.data(), packet.octets.size()};
    messages.push_back({{&loopback, sizeof loopback, &own, 1, nullptr, 0, 0}, 0});
  }
  send_each(entrance, messages);
}

// The route is looked up for the socket address, whatever the header says.
void ProbeSockets::send_straight(std::span<Packet> packets) const {
  std::vector<Envelope> envelopes(packets.size());
  std::vector<mmsghdr> messages;
  for (Packet& packet : packets) {
    Envelope& envelope = envelopes[messages.size()];
    envelope.address = socket_address(packet.tunnel_end);
    envelope.data = {packet.octets.data(), packet.octets.size()};
    msghdr& message = messages.emplace_back(envelope.header()).msg_hdr;
    if (ipv6_) {
      put_control(message, IPPROTO_IPV6, IPV6_PKTINFO,
                  in6_pktinfo{{}, static_cast<unsigned>(packet.device)});
    } else {
      put_control(message, IPPROTO_IP, IP_PKTINFO, in_pktinfo{packet.device, {}, {}});
    }
  }
  send_each(sender_, messages);
}

void ProbeSockets::read(const std::function<void(const wire::Probe&, Time)>& on_answer) const {
  std::array<std::array<std::uint8_t, 128>, kAnswersAtOnce> packets{};
  std::array<Envelope, kAnswersAtOnce> envelopes;
  std::array<mmsghdr, kAnswersAtOnce> messages{};
  int count = kAnswersAtOnce;
  for (int reads = 0; reads < kMostReads && count == kAnswersAtOnce; ++reads) {
    for (std::size_t index = 0; index < kAnswersAtOnce; ++index) {
      envelopes[index].data = {packets[index].data(), packets[index].size()};
      messages[index] = envelopes[index].header();
    }
    count = recvmmsg(receiver_.get(), messages.data(), messages.size(), 0, nullptr);
    if (count <= 0) {
      return;
    }
    const auto date = std::chrono::system_clock::now();
    const Time now = Clock::now();
    for (int index = 0; index < count; ++index) {
      const auto packet = std::span(packets[index]).first(messages[index].msg_len);
      const std::size_t start = ipv6_ ? 0 : std::size_t{packets[index][0] & 0xfU} * 4;
      const auto probe = wire::decode_probe(packet.subspan(std::min(start, packet.size())));
      if (probe && probe->cookie == cookie_) {
        on_answer(*probe, now - age_of(messages[index].msg_hdr, date));
      }
    }
  }
}

}  // namespace detour::frr::fast_reroute
