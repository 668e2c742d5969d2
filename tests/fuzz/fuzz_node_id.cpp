// SPDX-License-Identifier: GPL-2.0-or-later
// Fuzzes system and node IDs. The input is tried both as text and as octets.
#include <algorithm>
#include <cctype>

#include "fuzz/require.hpp"
#include "topology/node_id.hpp"

namespace detour::fuzz {
namespace {

void check_text(std::string_view text) {
  std::string shape(text);
  std::string lower(text);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto octet = static_cast<unsigned char>(text[i]);
    shape[i] = std::isxdigit(octet) != 0 ? '0' : text[i];
    lower[i] = static_cast<char>(std::tolower(octet));
  }
  const auto id = topology::parse_node_id(text);
  require(id.has_value() == (shape == "0000.0000.0000" || shape == "0000.0000.0000.00"),
          "exactly the two shapes parse");
  if (id) {
    const std::string printed = to_string(*id);
    require(printed == lower || printed + ".00" == lower, "an ID prints as it was typed");
  }
}

void check_octets(std::span<const std::uint8_t> octets) {
  const auto id = topology::NodeId::from_octets(octets);
  require(topology::parse_node_id(to_string(id)) == id, "a printed ID parses to itself");
  require(id.is_pseudonode() == (octets.size() == 7 && octets[6] != 0), "the seventh octet");
}

}  // namespace
}  // namespace detour::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  detour::fuzz::check_text({reinterpret_cast<const char*>(data), size});
  if (size >= detour::topology::kSystemIdSize) {
    detour::fuzz::check_octets({data, std::min(size, detour::topology::kNodeIdSize)});
  }
  return 0;
}
