// SPDX-License-Identifier: GPL-2.0-or-later
// A packet socket whose queue is full still counts what passes its filter, and copies nothing.
#include "frr/reverse_metric/proof/packet_counter.hpp"

#include <netpacket/packet.h>

namespace detour::frr::reverse_metric {

PacketCounter::PacketCounter(const isis_circuit& circuit, bool outbound)
    : circuit_(circuit),
      packet_type_(outbound ? PACKET_OUTGOING : PACKET_HOST),
      socket_(Descriptor::socket(circuit.interface->vrf->vrf_id, AF_PACKET, SOCK_DGRAM, 0)) {
  socket_.set_option(SOL_SOCKET, SO_RCVBUF, 0);
  update_filter();
  sockaddr_ll link{};
  link.sll_family = AF_PACKET;
  link.sll_protocol = htons(ETH_P_ALL);
  link.sll_ifindex = circuit.interface->ifindex;
  Descriptor::check(bind(socket_.get(), reinterpret_cast<const sockaddr*>(&link), sizeof link));
}

void PacketCounter::update_filter() {
  std::vector<sock_filter> wanted = packet_filter(circuit_, packet_type_);
  if (wanted.size() != filter_.size() ||
      std::memcmp(wanted.data(), filter_.data(), wanted.size() * sizeof(sock_filter)) != 0) {
    const sock_fprog program{static_cast<unsigned short>(wanted.size()), wanted.data()};
    socket_.set_option(SOL_SOCKET, SO_ATTACH_FILTER, program);
    filter_ = std::move(wanted);
  }
}

std::uint64_t PacketCounter::total() {
  update_filter();
  // The kernel's tpacket_stats, which FRR's copy of its header leaves out.
  struct {
    unsigned passed;
    unsigned dropped;
  } since_last{};
  socklen_t size = sizeof since_last;
  Descriptor::check(getsockopt(socket_.get(), SOL_PACKET, PACKET_STATISTICS, &since_last, &size));
  return total_ += since_last.passed;
}

}  // namespace detour::frr::reverse_metric
