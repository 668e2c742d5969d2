// SPDX-License-Identifier: GPL-2.0-or-later
// A classic BPF program: a list of rules, each of which ends it if all its tests hold.
#include "frr/reverse_metric/proof/packet_filter.hpp"

#include <algorithm>

#include "common/levels.hpp"
#include "frr/reverse_metric/circuit.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr::reverse_metric {
namespace {

// The kernel limits a filter's size. Packets of further addresses count as traffic.
constexpr std::size_t kMostAddresses = 16;
constexpr std::uint32_t kIpv4TtlWord = 8;
constexpr std::uint32_t kTtlMask = 0xff000000;

struct Test {
  std::uint32_t offset;
  std::uint32_t value;
  std::uint32_t mask = ~0U;
};
using Rule = std::vector<Test>;

Test ancillary(int which, std::uint32_t value) {
  return {static_cast<std::uint32_t>(SKF_AD_OFF + which), value};
}

enum class End : std::uint8_t { kSource, kDestination };

void add_address_tests(Rule& rule, const prefix& addresses, End end) {
  const bool ipv6 = addresses.family == AF_INET6;
  const std::uint32_t source = ipv6 ? 8 : 12;
  const std::uint32_t start = end == End::kSource ? source : source + (ipv6 ? 16 : 4);
  rule.push_back(ancillary(SKF_AD_PROTOCOL, ipv6 ? ETH_P_IPV6 : ETH_P_IP));
  for (unsigned bit = 0; bit < addresses.prefixlen; bit += 32) {
    const std::uint32_t mask = ~0U << (32 - std::min(addresses.prefixlen - bit, 32U));
    const wire::ByteView word(addresses.u.val + bit / 8, 4);
    rule.push_back(
        {start + bit / 8, static_cast<std::uint32_t>(wire::read_big_endian(word)) & mask, mask});
  }
}

void add_rule(std::vector<sock_filter>& program, const Rule& rule, bool pass) {
  std::size_t left = 3 * rule.size();
  for (const auto& [offset, value, mask] : rule) {
    left -= 3;
    program.push_back(BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset));
    program.push_back(BPF_STMT(BPF_ALU | BPF_AND | BPF_K, mask));
    program.push_back(
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, static_cast<std::uint8_t>(left + 1)));
  }
  program.push_back(BPF_STMT(BPF_RET | BPF_K, pass ? 1U : 0U));
}

template <typename Address>
prefix host(const Address& address) {
  prefix one{};
  one.family = sizeof address == sizeof(in_addr) ? AF_INET : AF_INET6;
  one.prefixlen = sizeof address * 8;
  std::memcpy(&one.u, &address, sizeof address);
  return one;
}

std::vector<prefix> neighbor_addresses(const isis_circuit& circuit) {
  std::vector<prefix> found;
  for (const int level : kLevels) {
    for (const isis_adjacency* neighbor : up_adjacencies(circuit, level)) {
      for (const in_addr& one : std::span(neighbor->ipv4_addresses, neighbor->ipv4_address_count)) {
        found.push_back(host(one));
      }
      for (const in6_addr& one :
           std::span(neighbor->global_ipv6_addrs, neighbor->global_ipv6_count)) {
        found.push_back(host(one));
      }
    }
  }
  return found;
}

// An unnumbered link borrows a loopback address, whose packets are ordinary traffic.
std::vector<prefix> addresses_on_link(const isis_circuit& circuit) {
  std::vector<prefix> subnets;
  std::vector<prefix> found;
  for (const list* own : {circuit.ip_addrs, circuit.ipv6_non_link}) {
    for (const prefix& address : elements<prefix>(own)) {
      if (!is_host_route(&address)) {
        prefix_copy(&subnets.emplace_back(), &address);
        found.push_back(address.family == AF_INET ? host(address.u.prefix4)
                                                  : host(address.u.prefix6));
      }
    }
  }
  if (!is_lan(circuit)) {
    return subnets;
  }
  for (const prefix& address : neighbor_addresses(circuit)) {
    if (std::any_of(subnets.begin(), subnets.end(), [&](const prefix& subnet) {
          return subnet.family == address.family && prefix_match(&subnet, &address) != 0;
        })) {
      found.push_back(address);
    }
  }
  return found;
}

// BFD on an unnumbered link runs between the borrowed addresses, with a TTL of 255.
void add_single_hop_rules(std::vector<sock_filter>& program, const isis_circuit& circuit) {
  const std::vector<prefix> neighbors = neighbor_addresses(circuit);
  if (is_lan(circuit) || neighbors.empty() || neighbors.front().family != AF_INET) {
    return;
  }
  for (const End end : {End::kSource, End::kDestination}) {
    Rule rule;
    add_address_tests(rule, neighbors.front(), end);
    rule.push_back({kIpv4TtlWord, kTtlMask, kTtlMask});
    add_rule(program, rule, false);
  }
}

}  // namespace

std::vector<sock_filter> packet_filter(const isis_circuit& circuit, std::uint32_t packet_type) {
  std::vector<prefix> exempt = addresses_on_link(circuit);
  exempt.resize(std::min(exempt.size(), kMostAddresses));
  for (const char* text :
       {"169.254.0.0/16", "224.0.0.0/4", "255.255.255.255/32", "fe80::/10", "ff00::/8"}) {
    str2prefix(text, &exempt.emplace_back());
  }

  std::vector<sock_filter> program;
  for (const prefix& addresses : exempt) {
    for (const End end : {End::kSource, End::kDestination}) {
      Rule rule;
      add_address_tests(rule, addresses, end);
      add_rule(program, rule, false);
    }
  }
  add_single_hop_rules(program, circuit);
  for (const std::uint32_t protocol : {ETH_P_IP, ETH_P_IPV6, ETH_P_MPLS_UC}) {
    add_rule(program,
             {ancillary(SKF_AD_PKTTYPE, packet_type), ancillary(SKF_AD_PROTOCOL, protocol)}, true);
  }
  add_rule(program, {}, false);
  return program;
}

}  // namespace detour::frr::reverse_metric
