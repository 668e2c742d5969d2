// SPDX-License-Identifier: GPL-2.0-or-later
// Big-endian fields and type-length-value lists, which every IS-IS TLV is made of.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace detour::wire {

using ByteView = std::span<const std::uint8_t>;
using Bytes = std::vector<std::uint8_t>;

inline constexpr std::size_t kTlvHeaderSize = 2;
inline constexpr std::size_t kMaxTlvValueSize = 255;

// The whole of `field`, at most eight octets, as one number.
constexpr std::uint64_t read_big_endian(ByteView field) {
  std::uint64_t value = 0;
  for (const std::uint8_t octet : field) {
    value = (value << 8U) | octet;
  }
  return value;
}

// Fills `field` with the low octets of `value`.
constexpr void write_big_endian(std::span<std::uint8_t> field, std::uint64_t value) {
  for (auto octet = field.rbegin(); octet != field.rend(); ++octet, value >>= 8U) {
    *octet = static_cast<std::uint8_t>(value);
  }
}

inline void append_number(Bytes& to, std::uint64_t value, std::size_t size) {
  to.resize(to.size() + size);
  write_big_endian(std::span(to).last(size), value);
}

inline void append_octets(Bytes& to, ByteView octets) {
  for (const std::uint8_t octet : octets) {
    to.push_back(octet);
  }
}

struct Tlv {
  std::uint8_t type = 0;
  ByteView value;
};

// Calls `visit` for each whole TLV. False if the list ends inside one.
template <typename Visitor>
constexpr bool for_each_tlv(ByteView list, Visitor&& visit) {
  while (list.size() >= kTlvHeaderSize && list.size() - kTlvHeaderSize >= list[1]) {
    visit(Tlv{list[0], list.subspan(kTlvHeaderSize, list[1])});
    list = list.subspan(kTlvHeaderSize + list[1]);
  }
  return list.empty();
}

}  // namespace detour::wire
