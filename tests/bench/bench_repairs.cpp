// SPDX-License-Identifier: GPL-2.0-or-later
// The share of failures that a repair survives, on each network of the test vectors.
#include <array>
#include <cstdio>

#include "core/fast_reroute/repair_judge.hpp"
#include "core/mrt/trees/vector_network.hpp"

namespace {

using namespace detour::mrt::test;

struct Counts {
  std::size_t cases = 0;
  std::size_t lfa = 0;
  std::size_t mrt = 0;
};

// True if every case is protected.
bool report(const std::string& label, const Network& network) {
  std::array<Counts, 2> by_kind;
  for (const RepairCase& one : judge_repairs(network)) {
    Counts& counts = by_kind.at(one.of_router ? 1 : 0);
    counts.cases += one.has_path ? 1 : 0;
    counts.lfa += one.has_path && one.has_lfa ? 1 : 0;
    counts.mrt += one.has_path && one.is_delivered ? 1 : 0;
  }
  std::printf("  %-26s", label.c_str());
  for (const Counts& counts : by_kind) {
    const auto share = [&](std::size_t some) {
      const std::size_t per_mille = 1000 * some / counts.cases;  // Never rounded up to 100%.
      return static_cast<double>(per_mille) / 10;
    };
    std::printf(" %9zu %6.1f%% %6.1f%%", counts.cases, share(counts.lfa), share(counts.mrt));
  }
  std::printf("\n");
  return by_kind[0].mrt == by_kind[0].cases && by_kind[1].mrt == by_kind[1].cases;
}

}  // namespace

int main() {
  std::printf(
      "\nFailures of a next hop that leave a path to the prefix, and the share protected\n");
  std::printf("  %-26s %9s %7s %7s %9s %7s %7s\n", "", "links", "LFA", "MRT", "routers", "LFA",
              "MRT");
  bool all_protected = true;
  const bool read = detour::vectors::for_each_file([&](const std::string& path, json_object* file) {
    Network network = read_network(file);
    const Network as_given = network;
    network.outside.clear();
    all_protected = report(path.substr(path.rfind('/') + 1), network) && all_protected;
    // No tree leads through a router without MRT.
    if (!as_given.outside.empty()) {
      report("  with " + std::to_string(as_given.outside.size()) + " routers outside", as_given);
    }
  });
  if (read && !detour::vectors::paths().empty()) {
    std::printf("  target: 100%% where there is a path: %s\n", all_protected ? "met" : "MISSED");
  }
  return read ? 0 : 1;
}
