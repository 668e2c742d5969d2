// SPDX-License-Identifier: GPL-2.0-or-later
// Asks the processor early for the parts of the database that the reader is about to need.
//
// isisd spreads each LSP over a dozen allocations, and waiting for them one after another would be
// most of a tree computation. Nothing here affects a result.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "frr/frr.hpp"

namespace detour::frr {

// A walk in order learns each LSP's address from the one before. Level by level, many addresses are
// known at once.
inline void prefetch_index(const lspdb_head& database) {
  constexpr std::size_t kLead = 16;
  std::vector<const typed_rb_entry*> entries;
  entries.reserve(database.rr.count);
  if (database.rr.rbt_root != nullptr) {
    entries.push_back(database.rr.rbt_root);
  }
  for (std::size_t next = 0; next < entries.size(); ++next) {
    if (next + kLead < entries.size()) {
      const auto* lsp = reinterpret_cast<const isis_lsp*>(entries[next + kLead]);
      static_assert(offsetof(isis_lsp, dbe) == 0);
      __builtin_prefetch(lsp);
      __builtin_prefetch(static_cast<const void*>(&lsp->pdu));
      __builtin_prefetch(static_cast<const void*>(&lsp->tlvs));
    }
    for (const typed_rb_entry* child : {entries[next]->rbt_left, entries[next]->rbt_right}) {
      if (child != nullptr) {
        entries.push_back(child);
      }
    }
  }
}

// For the fragments that follow the one being read. Each stage follows pointers that the stage
// before it fetched a few fragments ago. Forced inline, since GCC drops calls that only prefetch.
[[gnu::always_inline]] inline void prefetch_links(std::span<const isis_lsp* const> ahead) {
  constexpr std::size_t kStride = 3;
  constexpr std::size_t kEntries = 4;
  constexpr std::size_t kCacheLine = 64;
  if (ahead.size() <= (kEntries + 2) * kStride) {
    return;
  }
  const isis_lsp* lsp = ahead[(kEntries + 2) * kStride];
  __builtin_prefetch(static_cast<const void*>(&lsp->pdu));
  __builtin_prefetch(static_cast<const void*>(&lsp->tlvs));

  lsp = ahead[(kEntries + 1) * kStride];
  __builtin_prefetch(&lsp->tlvs->extended_reach);
  __builtin_prefetch(&lsp->tlvs->protocols_supported);
  for (std::size_t line = 0; line < 3; ++line) {
    __builtin_prefetch(reinterpret_cast<const char*>(lsp->pdu) + line * kCacheLine);
  }

  __builtin_prefetch(ahead[kEntries * kStride]->tlvs->protocols_supported.protocols);
  for (std::size_t depth = 0; depth < kEntries; ++depth) {
    const isis_item* entry = ahead[(kEntries - depth) * kStride]->tlvs->extended_reach.head;
    for (std::size_t step = 0; step < depth && entry != nullptr; ++step) {
      entry = entry->next;
    }
    __builtin_prefetch(entry);
  }
}

}  // namespace detour::frr
