// SPDX-License-Identifier: GPL-2.0-or-later
// Encodes this router's notice time, and finds the island's.
#include "mrt/island/notice.hpp"

#include <algorithm>
#include <array>

namespace detour::mrt {
namespace {

using std::chrono::seconds;

constexpr std::array kSecondsByCode = {0,  4,  6,  8,   12,  16,  24,  32,
                                       48, 64, 96, 128, 192, 256, 384, 512};

// For the PSNP that answers a CSNP.
constexpr seconds kRequestTime{2};

constexpr std::uint64_t kMaxOrderingWork = 1'000'000;
constexpr std::uint64_t kMaxPatientOrderingWork = 40'000'000;

}  // namespace

std::uint8_t notice_code(const NoticeTimers& timers) {
  const seconds needed = std::max(timers.hold_time + timers.lsp_gen_interval,
                                  kNoticePerReturnTime * (timers.csnp_interval + kRequestTime));
  return static_cast<std::uint8_t>(
      std::lower_bound(kSecondsByCode.begin(), kSecondsByCode.end() - 1, needed.count()) -
      kSecondsByCode.begin());
}

IslandNotice notice_of(IslandView island, const Advertisements& advertisements, IslandKey key) {
  IslandNotice notice;
  if (key.profile != kIpForwardingProfile || !advertisements.has_colour_addresses()) {
    return notice;
  }
  for (std::size_t index = 0; index < advertisements.size(); ++index) {
    const Advertisement router = advertisements[index];
    const topology::NodeIndex node = island.topology.find(router.router);
    if (node == topology::kNoNode || !island.graph.has_node[node] ||
        router.find_profile(key.topology, key.profile) == nullptr) {
      continue;
    }
    std::uint8_t code = 0;
    for (const wire::ConvergenceTime& time : router.convergence_times) {
      code = std::max(code, time.topology == key.topology ? time.notice : std::uint8_t{0});
    }
    notice.longest = std::max(notice.longest, seconds(kSecondsByCode.at(code)));
    if (code == 0 && !notice.lacking) {
      notice.lacking = router.router;
    }
  }
  return notice;
}

std::uint64_t ordering_work(IslandView island) {
  const auto nodes = std::count(island.graph.has_node.begin(), island.graph.has_node.end(), true);
  return static_cast<std::uint64_t>(nodes) * island.topology.arc_count();
}

bool moves_in_order(IslandView island, bool patient) {
  return ordering_work(island) <= (patient ? kMaxPatientOrderingWork : kMaxOrderingWork);
}

}  // namespace detour::mrt
