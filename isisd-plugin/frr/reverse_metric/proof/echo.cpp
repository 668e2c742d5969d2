// SPDX-License-Identifier: GPL-2.0-or-later
// One ICMP or ICMPv6 echo request a second, and a look at where each answer comes in.
#include "frr/reverse_metric/proof/echo.hpp"

#include <netinet/icmp6.h>
#include <netinet/ip_icmp.h>

#include <array>
#include <utility>

#include "frr/support/prefixes.hpp"
#include "wire/bytes.hpp"

namespace detour::frr::reverse_metric {
namespace {

constexpr std::chrono::seconds kInterval{1};
constexpr std::chrono::seconds kAnswerLifetime{3};
constexpr std::size_t kEchoSize = 8;
constexpr int kMostAnswersAtOnce = 64;
// <linux/icmp.h> has it, but clashes with FRR's headers.
constexpr int kIcmpFilterOption = 1;

ifindex_t arrival_interface(msghdr& message) {
  for (cmsghdr* part = CMSG_FIRSTHDR(&message); part != nullptr;
       part = CMSG_NXTHDR(&message, part)) {
    if (part->cmsg_level == IPPROTO_IP && part->cmsg_type == IP_PKTINFO) {
      return reinterpret_cast<const in_pktinfo*>(CMSG_DATA(part))->ipi_ifindex;
    }
    if (part->cmsg_level == IPPROTO_IPV6 && part->cmsg_type == IPV6_PKTINFO) {
      return static_cast<ifindex_t>(
          reinterpret_cast<const in6_pktinfo*>(CMSG_DATA(part))->ipi6_ifindex);
    }
  }
  return IFINDEX_INTERNAL;
}

}  // namespace

Echo::Echo(const interface& link, const Ends& ends)
    : ends_(ends),
      link_(link.ifindex),
      socket_(Descriptor::socket(link.vrf->vrf_id, ends.own.ipv6 ? AF_INET6 : AF_INET, SOCK_RAW,
                                 ends.own.ipv6 ? int{IPPROTO_ICMPV6} : int{IPPROTO_ICMP})),
      identifier_(static_cast<std::uint16_t>(random())),
      started_(Clock::now()) {
  if (ends.own.ipv6) {
    icmp6_filter filter{};
    ICMP6_FILTER_SETBLOCKALL(&filter);
    ICMP6_FILTER_SETPASS(ICMP6_ECHO_REPLY, &filter);
    socket_.set_option(IPPROTO_ICMPV6, ICMP6_FILTER, filter);
    socket_.set_option(IPPROTO_IPV6, IPV6_RECVPKTINFO, 1);
  } else {
    socket_.set_option(SOL_RAW, kIcmpFilterOption, ~(1U << ICMP_ECHOREPLY));
    socket_.set_option(IPPROTO_IP, IP_PKTINFO, 1);
  }
  const sockaddr_storage own = socket_address({ends.own.ipv6, ends.own.address});
  Descriptor::check(bind(socket_.get(), reinterpret_cast<const sockaddr*>(&own), sizeof own));
}

Echo::Outcome Echo::advance(Time now) {
  read_answers(now);
  if (now >= next_request_) {
    next_request_ = now + kInterval;
    send_request();
  }
  if (answered_ && now < *answered_ + kAnswerLifetime) {
    return came_round_ ? Outcome::kCameRound : Outcome::kCameOverLink;
  }
  return now < started_ + kInterval ? Outcome::kPending : Outcome::kSilent;
}

void Echo::send_request() {
  std::array<std::uint8_t, kEchoSize> request{};
  request[0] = ends_.own.ipv6 ? ICMP6_ECHO_REQUEST : ICMP_ECHO;
  wire::write_big_endian(std::span(request).subspan(4, 2), identifier_);
  // For ICMPv6 the kernel replaces the checksum.
  const unsigned sum = (unsigned{request[0]} << 8U) + identifier_;
  wire::write_big_endian(std::span(request).subspan(2, 2), ~(sum + (sum >> 16U)) & 0xffffU);
  const sockaddr_storage neighbor = socket_address({ends_.neighbor.ipv6, ends_.neighbor.address});
  // Having no route is an answer too: silence.
  sendto(socket_.get(), request.data(), request.size(), 0,
         reinterpret_cast<const sockaddr*>(&neighbor), sizeof neighbor);
}

void Echo::read_answers(Time now) {
  const sockaddr_storage neighbor = socket_address({ends_.neighbor.ipv6, ends_.neighbor.address});
  for (int count = 0; count < kMostAnswersAtOnce; ++count) {
    std::array<std::uint8_t, 128> packet{};
    alignas(cmsghdr) std::array<std::uint8_t, CMSG_SPACE(sizeof(in6_pktinfo))> control{};
    sockaddr_storage sender{};
    iovec space{packet.data(), packet.size()};
    msghdr message{&sender, sizeof sender, &space, 1, control.data(), control.size(), 0};
    const ssize_t size = recvmsg(socket_.get(), &message, 0);
    if (size < 0) {
      return;
    }
    // Only an IPv4 socket gives the IP header.
    const std::size_t start = ends_.own.ipv6 ? 0 : (packet[0] & 0xfU) * 4;
    if (static_cast<std::size_t>(size) == start + kEchoSize &&
        std::memcmp(&sender, &neighbor, sizeof sender) == 0 &&
        wire::read_big_endian(std::span(packet).subspan(start + 4, 2)) == identifier_) {
      answered_ = now;
      came_round_ = arrival_interface(message) != link_;
    }
  }
}

}  // namespace detour::frr::reverse_metric
