// SPDX-License-Identifier: GPL-2.0-or-later
// Fuzzes the messages between the two modules. The input is a body.
#include "fuzz/require.hpp"
#include "wire/zebra_messages.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace detour;
  if (const auto message = wire::decode_zebra_message({data, size})) {
    fuzz::require(encode(*message) == wire::Bytes(data, data + size), "every octet counts");
  }
  return 0;
}
