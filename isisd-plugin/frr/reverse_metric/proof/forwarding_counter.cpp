// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the kernel's SNMP counters. An open file stays with the namespace that it was opened in.
#include "frr/reverse_metric/proof/forwarding_counter.hpp"

#include <sstream>
#include <string>
#include <system_error>

namespace detour::frr::reverse_metric {
namespace {

// The IP counters come first in each file.
std::istringstream beginning_of(const Descriptor& file) {
  std::string text(2048, '\0');
  const ssize_t size = pread(file.get(), text.data(), text.size(), 0);
  Descriptor::check(size);
  text.resize(size);
  return std::istringstream(text);
}

std::uint64_t read_number(std::istream& words) {
  std::uint64_t number = 0;
  if (!(words >> number)) {
    throw std::system_error(std::make_error_code(std::errc::bad_message));
  }
  return number;
}

}  // namespace

ForwardingCounter::ForwardingCounter(vrf_id_t vrf_id)
    : ipv4_(Descriptor::file(vrf_id, "/proc/thread-self/net/snmp")) {
  if (access("/proc/thread-self/net/snmp6", F_OK) == 0) {
    ipv6_ = Descriptor::file(vrf_id, "/proc/thread-self/net/snmp6");
  }
}

std::uint64_t ForwardingCounter::total() const {
  // A line of names, then a line of values.
  std::istringstream values = beginning_of(ipv4_);
  std::string word;
  std::getline(values, word);
  std::istringstream names(word);
  while (names >> word && word != "ForwDatagrams") {
    values >> word;
  }
  std::uint64_t total = read_number(values);

  if (ipv6_) {
    std::istringstream pairs = beginning_of(ipv6_);
    while (pairs >> word && word != "Ip6OutForwDatagrams") {
    }
    total += read_number(pairs);
  }
  return total;
}

}  // namespace detour::frr::reverse_metric
