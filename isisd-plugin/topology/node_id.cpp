// SPDX-License-Identifier: GPL-2.0-or-later
// Node IDs as text.
#include "topology/node_id.hpp"

#include <charconv>

namespace detour::topology {
namespace {

constexpr std::string_view kPseudonodeShape = "xxxx.xxxx.xxxx.xx";
constexpr std::string_view kRouterShape = "xxxx.xxxx.xxxx";
constexpr std::string_view kHexDigits = "0123456789abcdef";

}  // namespace

std::string to_string(NodeId id) {
  std::string text(id.is_pseudonode() ? kPseudonodeShape : kRouterShape);
  std::size_t shift = kNodeIdSize * 8;
  for (char& place : text) {
    if (place != '.') {
      shift -= 4;
      place = kHexDigits[(id.value >> shift) & 0xfU];
    }
  }
  return text;
}

std::optional<NodeId> parse_node_id(std::string_view text) {
  if (text.size() != kRouterShape.size() && text.size() != kPseudonodeShape.size()) {
    return std::nullopt;
  }
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned digit = 0;
    if (kPseudonodeShape[i] == '.') {
      if (text[i] != '.') {
        return std::nullopt;
      }
    } else if (std::from_chars(&text[i], &text[i] + 1, digit, 16).ec == std::errc{}) {
      value = (value << 4U) | digit;
    } else {
      return std::nullopt;
    }
  }
  return text.size() == kRouterShape.size() ? NodeId::of_system(value) : NodeId{value};
}

}  // namespace detour::topology
