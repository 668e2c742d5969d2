// SPDX-License-Identifier: GPL-2.0-or-later
// The name of a router or of a LAN's pseudonode: a system ID and a pseudonode number.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace detour::topology {

inline constexpr std::size_t kSystemIdSize = 6;
inline constexpr std::size_t kNodeIdSize = 7;

struct NodeId {
  // The seven octets as one big-endian number, so IDs compare as RFC 7811 orders them.
  std::uint64_t value = 0;

  static constexpr NodeId of_system(std::uint64_t system_id, std::uint8_t pseudonode = 0) {
    return {(system_id << 8U) | pseudonode};
  }
  // From six octets (a router) or seven.
  static constexpr NodeId from_octets(std::span<const std::uint8_t> octets) {
    std::uint64_t system_id = 0;
    for (const std::uint8_t octet : octets.first<kSystemIdSize>()) {
      system_id = (system_id << 8U) | octet;
    }
    return of_system(system_id, octets.size() > kSystemIdSize ? octets[kSystemIdSize] : 0);
  }

  [[nodiscard]] constexpr std::uint64_t system_id() const { return value >> 8U; }
  [[nodiscard]] constexpr std::uint8_t pseudonode() const { return value & 0xffU; }
  [[nodiscard]] constexpr bool is_pseudonode() const { return pseudonode() != 0; }
  // The router itself, or a pseudonode's DIS.
  [[nodiscard]] constexpr NodeId router() const { return of_system(system_id()); }

  friend constexpr auto operator<=>(NodeId, NodeId) = default;
};

// "0000.0000.0002" for a router, "0000.0000.0002.1f" for a pseudonode.
std::string to_string(NodeId id);
// The inverse of to_string, in either case of letters.
std::optional<NodeId> parse_node_id(std::string_view text);

}  // namespace detour::topology
