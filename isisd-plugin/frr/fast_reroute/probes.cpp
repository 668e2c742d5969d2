// SPDX-License-Identifier: GPL-2.0-or-later
// One raw socket of each family sends whole packets, and another takes only those with our cookie.
#include "frr/fast_reroute/probes.hpp"

#include <linux/filter.h>

#include <random>
#include <system_error>
#include <utility>

#include "frr/fast_reroute/tunnels.hpp"
#include "frr/mrt/forwarding/own_addresses.hpp"
#include "frr/support/descriptor.hpp"
#include "frr/support/guard.hpp"
#include "frr/support/prefixes.hpp"
#include "wire/probe.hpp"

namespace detour::frr::fast_reroute {
namespace {

constexpr int kMostAnswersAtOnce = 1024;
constexpr int kRoomForAnswers = 1 << 20;

ProbeAllowance& allowance() {
  static ProbeAllowance one;
  return one;
}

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

// The route is looked up for `next_hop`, whatever the packet's own header says.
void send_over(const Descriptor& socket, int device, const wire::IpAddress& next_hop,
               wire::Bytes packet) {
  sockaddr_storage address = socket_address(next_hop);
  iovec data{packet.data(), packet.size()};
  alignas(cmsghdr) std::array<std::uint8_t, CMSG_SPACE(sizeof(in6_pktinfo))> control{};
  msghdr message{&address, sizeof address, &data, 1, control.data(), control.size(), 0};
  const auto choose = [&](int level, int type, const auto& info) {
    cmsghdr* part = CMSG_FIRSTHDR(&message);
    part->cmsg_level = level;
    part->cmsg_type = type;
    part->cmsg_len = CMSG_LEN(sizeof info);
    std::memcpy(CMSG_DATA(part), &info, sizeof info);
    message.msg_controllen = CMSG_SPACE(sizeof info);
  };
  if (next_hop.ipv6) {
    choose(IPPROTO_IPV6, IPV6_PKTINFO, in6_pktinfo{{}, static_cast<unsigned>(device)});
  } else {
    choose(IPPROTO_IP, IP_PKTINFO, in_pktinfo{device, {}, {}});
  }
  // A refusal is an answer too: silence.
  sendmsg(socket.get(), &message, 0);
}

}  // namespace

struct Probes::Sockets {
  Probes& owner;
  bool ipv6;
  Descriptor sender;
  Descriptor receiver;
  detour_event* event = nullptr;

  Sockets(Probes& probes, bool is_ipv6) : owner(probes), ipv6(is_ipv6) {
    const isis& vrf = *probes.area_.isis;
    const int family = ipv6 ? AF_INET6 : AF_INET;
    sender = Descriptor::socket(vrf.vrf_id, family, SOCK_RAW, IPPROTO_RAW);
    receiver = Descriptor::socket(vrf.vrf_id, family, SOCK_RAW,
                                  ipv6 ? int{IPPROTO_ICMPV6} : int{IPPROTO_ICMP},
                                  is_in_vrf_device(probes.area_) ? vrf.name : nullptr);
    take_only(receiver, ipv6, probes.cookie_);
    receiver.set_option(SOL_SOCKET, SO_RCVBUF, kRoomForAnswers);
    // Packets that wait for a dead neighbour's address count against it.
    sender.set_option(SOL_SOCKET, SO_SNDBUF, kRoomForAnswers);
    event_add_read(event_loop(), on_readable, this, receiver.get(), &event);
  }
  Sockets(const Sockets&) = delete;
  Sockets& operator=(const Sockets&) = delete;
  ~Sockets() {
    if (event != nullptr) {
      event_cancel(&event);
    }
  }
};

Probes::Probes(isis_area& area, RouteSender::Devices devices, std::function<void()> on_news)
    : area_(area), devices_(std::move(devices)), on_news_(std::move(on_news)) {
  std::random_device source;
  cookie_ = std::uniform_int_distribution<std::uint64_t>()(source);
}

Probes::~Probes() = default;

void Probes::follow(const std::map<wire::IpAddress, OrdinaryRoutes::Tunnel>& tunnels) {
  tunnels_ = tunnels;
  Prover::Tunnels wanted;
  for (const auto& [end, tunnel] : tunnels) {
    wanted.emplace_hint(wanted.end(), end, tunnel.is_in_use);
  }
  prover_.want(wanted, Clock::now());
  timer_.start({});
}

void Probes::start_again() {
  sockets_ = {};
  prover_ = {};
}

Probes::Sockets* Probes::sockets_for(bool ipv6) {
  try {
    if (!sockets_[ipv6]) {
      sockets_[ipv6] = std::make_unique<Sockets>(*this, ipv6);
      fault_.clear();
    }
  } catch (const std::system_error& error) {
    fault_ = error.code().message();
  }
  return sockets_[ipv6].get();
}

void Probes::send(const wire::IpAddress& end, const std::vector<OwnAddress>& own) {
  const Sockets* sockets = sockets_for(end.ipv6);
  const int device = devices_(*tunnels_.at(end).repair);
  for (const auto& [colour, address] : own) {
    if (sockets == nullptr || device == 0 || address.ipv6 != end.ipv6) {
      continue;
    }
    const wire::Probe probe{cookie_,
                            static_cast<std::uint64_t>(Clock::now().time_since_epoch().count()),
                            static_cast<std::uint8_t>(colour), end};
    // In a VRF device, IPv4 forwards nothing from the router's own address. So it is asked to
    // reply.
    const bool is_plain_echo = !end.ipv6 && is_in_vrf_device(area_);
    send_over(sockets->sender, device, end,
              is_plain_echo ? encode_probe(probe, address, end, ++identifier_)
                            : encode_probe(probe, end, address, ++identifier_));
  }
}

void Probes::read_answers(const Sockets& sockets) {
  std::array<std::uint8_t, 128> packet{};
  for (int count = 0; count < kMostAnswersAtOnce; ++count) {
    const ssize_t size = recv(sockets.receiver.get(), packet.data(), packet.size(), 0);
    if (size < 0) {
      return;
    }
    const ssize_t start = sockets.ipv6 ? 0 : std::min<ssize_t>((packet[0] & 0xfU) * 4L, size);
    const auto probe = wire::decode_probe(std::span(packet).first(size).subspan(start));
    if (probe && probe->cookie == cookie_) {
      const Time sent_at{Clock::duration(static_cast<Clock::rep>(probe->sent_at))};
      prover_.note_answer(probe->tunnel_end, probe->way_back, sent_at, Clock::now());
    }
  }
}

void Probes::advance() {
  for (const auto& sockets : sockets_) {
    if (sockets) {
      read_answers(*sockets);
    }
  }
  const std::vector<OwnAddress> own = colour_addresses(area_);
  const Time next = prover_.advance(Clock::now(), allowance(),
                                    [&](const wire::IpAddress& end) { send(end, own); });
  if (next != Time::max()) {
    timer_.start_at(next);
  }
  if (prover_.take_news()) {
    on_news_();
  }
}

void Probes::on_readable(detour_event* event) noexcept {
  guarded<hear>(static_cast<Sockets*>(EVENT_ARG(event)));
}

void Probes::hear(Sockets* sockets) {
  event_add_read(event_loop(), on_readable, sockets, sockets->receiver.get(), &sockets->event);
  sockets->owner.read_answers(*sockets);
}

}  // namespace detour::frr::fast_reroute
