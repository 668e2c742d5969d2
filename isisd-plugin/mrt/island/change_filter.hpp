// SPDX-License-Identifier: GPL-2.0-or-later
// Tells the LSP changes that matter to MRT from refreshes and changes of prefixes.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "wire/mrt.hpp"

namespace detour::mrt {

struct Change {
  bool topology = false;        // Islands and trees may differ.
  bool advertisements = false;  // Some router's MRT sub-TLVs or M-bits differ.
  // Traffic may be being lost: the LSP has fewer links, or has given up on other routers.
  bool lost_link = false;
  bool given_up = false;
  bool gained_link = false;

  bool operator==(const Change&) const = default;
};

// Remembers some hashes of each LSP fragment, since isisd reports a change after the old content
// is gone. An `lsp_id` is all eight octets.
class ChangeFilter {
 public:
  explicit ChangeFilter(const wire::MrtCodePoints& code_points) : code_points_(code_points) {}

  Change update(std::uint64_t lsp_id, bool overloaded, wire::ByteView tlvs);
  // For a fragment that was purged, has expired or is deleted.
  Change remove(std::uint64_t lsp_id);

 private:
  struct Digest {
    std::uint64_t topology = 0;
    std::uint64_t advertisements = 0;
    std::uint64_t given_up = 0;
    std::uint32_t links = 0;
  };

  static Change compare(const Digest& before, const Digest& after);
  void add_capabilities(Digest& digest) const;

  wire::MrtCodePoints code_points_;
  wire::MrtCapabilities capabilities_;
  std::unordered_map<std::uint64_t, Digest> digests_;
};

}  // namespace detour::mrt
