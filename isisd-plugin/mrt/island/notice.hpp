// SPDX-License-Identifier: GPL-2.0-or-later
// The notice time: the longest that a failure can take to show in every LSP that it concerns.
//
// By advertising one, a router also says that it holds its trees through doubts, pauses a
// switch-over for a new change, and orders a large one. Each of these does harm unless every router
// of the island takes part.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "mrt/island/doubts.hpp"
#include "mrt/island/island.hpp"

namespace detour::mrt {

// A returning router is given this fraction of the notice time to fetch its database.
inline constexpr int kNoticePerReturnTime = 4;

struct NoticeTimers {
  std::chrono::seconds hold_time{0};
  std::chrono::seconds lsp_gen_interval{0};
  std::chrono::seconds csnp_interval{0};
};

// The four bits on the wire, from 1 to 15; 0 there is none.
std::uint8_t notice_code(const NoticeTimers& timers);

struct IslandNotice {
  std::chrono::seconds longest{0};
  std::optional<topology::NodeId> lacking;  // The first member that advertises none.
};

IslandNotice notice_of(IslandView island, const Advertisements& advertisements, IslandKey key);

// Ordering a switch-over takes one pass over the topology for each destination.
std::uint64_t ordering_work(IslandView island);

// Otherwise every route moves at once. `patient`: every member advertises a notice time.
bool moves_in_order(IslandView island, bool patient);

}  // namespace detour::mrt
