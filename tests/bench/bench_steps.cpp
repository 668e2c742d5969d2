// SPDX-License-Identifier: GPL-2.0-or-later
// How many loop-free steps each link of the test vectors' networks takes to drain.
#include <cstdio>
#include <map>

#include "core/reverse_metric/rising_network.hpp"
#include "core/vector_files.hpp"
#include "reverse_metric/offset.hpp"

namespace {

using namespace detour::reverse_metric;
using namespace detour::vectors;

test::RisingNetwork read_network(json_object* file) {
  test::RisingNetwork network;
  std::map<std::uint32_t, int> nodes;
  const auto node = [&](std::uint32_t name) {
    return nodes.try_emplace(name, static_cast<int>(nodes.size())).first->second;
  };
  for (json_object* item : items(field(file, "links"))) {
    const auto link = numbers(item);
    network.entries.push_back({node(link[0]), node(link[1]), link[2]});
    network.entries.push_back({node(link[1]), node(link[0]), link[3]});
  }
  std::map<std::uint32_t, std::vector<std::pair<int, Metric>>> homes;
  for (json_object* item : items(field(file, "prefixes"))) {
    const auto prefix = numbers(item);
    homes[prefix[0]].emplace_back(node(prefix[1]), prefix[2]);
  }
  for (const auto& [prefix, some] : homes) {
    network.prefixes.push_back(some);
  }
  network.routers = static_cast<int>(nodes.size());
  return network;
}

void report(const std::string& path, test::RisingNetwork network) {
  std::map<std::size_t, int> links_by_steps;
  for (std::size_t entry = 0; entry < network.entries.size(); entry += 2) {
    network.entries[entry].rises = network.entries[entry + 1].rises = true;
    ++links_by_steps[network.find_loops().steps(0, kLastResortMetric).size() - 1];
    network.entries[entry].rises = network.entries[entry + 1].rises = false;
  }
  std::printf("  %-26s %5zu links ", path.substr(path.rfind('/') + 1).c_str(),
              network.entries.size() / 2);
  for (const auto& [steps, links] : links_by_steps) {
    std::printf(" %zu:%d", steps, links);
  }
  std::printf("\n");
}

}  // namespace

int main() {
  std::printf("\nOffsets between 0 and the maximum, and how many links need that many\n");
  const auto one = [](const std::string& path, json_object* file) {
    report(path, read_network(file));
  };
  return for_each_file(one) ? 0 : 1;
}
