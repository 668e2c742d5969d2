// SPDX-License-Identifier: GPL-2.0-or-later
// Compares the algorithm with the JSON files in the directory that DETOUR_MRT_VECTORS names.
// Each is a JSON object:
//
//   links          lists of two router numbers and the metric each way; named elsewhere by position
//   root, outside  the root, and the routers without MRT
//   prefixes       lists of a prefix number (1000 or more), its router and its metric
//   gadag          a router and a link for each arrow
//   expected       by source and destination: `red` and `blue` links, and `alternates` as lists of
//                  the primary link, `use` (which may be `either`) and `protects`
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <string>

#include "core/mrt/trees/vector_network.hpp"

namespace detour::mrt::test {
namespace {

using namespace vectors;
using Numbers = std::set<std::uint32_t>;
constexpr std::uint32_t kFirstPrefix = 1000;

std::map<std::uint32_t, json_object*> numbered_fields(json_object* object) {
  std::map<std::uint32_t, json_object*> found;
  json_object_object_foreach(object, key, value) {
    found[static_cast<std::uint32_t>(std::stoul(key))] = value;
  }
  return found;
}

// The file's number for the link of each arc.
std::vector<std::uint32_t> number_arcs(const Network& network, const Topology& topology) {
  constexpr std::uint32_t kUnused = ~0U;
  std::vector<std::uint32_t> link_numbers(topology.arc_count(), kUnused);
  for (std::uint32_t index = 0; index < network.links.size(); ++index) {
    const Link& link = network.links[index];
    for (const ArcIndex arc : topology.arcs_between(topology.find(link.a), topology.find(link.b))) {
      if (link_numbers[arc] == kUnused && topology.arc(arc).metric == link.a_to_b) {
        link_numbers[arc] = link_numbers[topology.arc(arc).reverse] = index;
        break;
      }
    }
  }
  return link_numbers;
}

std::string describe(const Alternate& alternate) {
  static constexpr std::array kUses{"none", "red", "blue", "either"};
  const char* use = kUses[static_cast<std::size_t>(alternate.use())];
  return std::string(alternate.has_parallel_link ? "parallel" : use) + " " +
         to_string(alternate.protects());
}

class VectorFile : public testing::Test {
 public:
  explicit VectorFile(std::string path) : path_(std::move(path)) {}

  void TestBody() override {
    const std::unique_ptr<json_object, int (*)(json_object*)> file(
        json_object_from_file(path_.c_str()), json_object_put);
    ASSERT_NE(file.get(), nullptr) << "cannot read " << path_;
    network_ = read_network(file.get());
    const Trees trees = network_.trees(network_.root);
    link_numbers_ = number_arcs(network_, trees.topology());
    check_gadag(trees.gadag(), field(file.get(), "gadag"));
    const auto sources = numbered_fields(field(file.get(), "expected"));
    ASSERT_FALSE(sources.empty());
    for (const auto& [source, expected] : sources) {
      check_source(trees, source, expected);
    }
  }

 private:
  void check_gadag(const Gadag& gadag, json_object* arrows) const {
    std::set<std::vector<std::uint32_t>> expected;
    for (json_object* arrow : items(arrows)) {
      expected.insert(numbers(arrow));
    }
    std::set<std::vector<std::uint32_t>> computed;
    for (const NodeIndex node : gadag.order()) {
      for (const ArcIndex arc : gadag.topology().arc_indexes(node)) {
        if (gadag.leads(arc, Direction::kIncreasing)) {
          computed.insert({static_cast<std::uint32_t>(gadag.topology().id(node).system_id()),
                           link_numbers_[arc]});
        }
      }
    }
    EXPECT_EQ(computed, expected);
  }

  void check_source(const Trees& trees, std::uint32_t source_number, json_object* expected) const {
    const NodeIndex source = trees.topology().find(router(source_number));
    const NextHops answers = trees.next_hops_from(source);
    const PrefixNextHops prefixes(trees, source, network_.prefixes);
    for (const auto& [destination, answer] : numbered_fields(expected)) {
      SCOPED_TRACE(std::to_string(source_number) + " to " + std::to_string(destination));
      if (destination < kFirstPrefix) {
        const NodeIndex node = trees.topology().find(router(destination));
        check_next_hops(answers, node, answer);
        check_alternates(answers, node, field(answer, "alternates"));
        continue;
      }
      const topology::Prefix prefix = numbered_prefix(destination);
      const auto entry = std::find_if(prefixes.entries().begin(), prefixes.entries().end(),
                                      [&](const auto& known) { return known.prefix == prefix; });
      ASSERT_TRUE(entry != prefixes.entries().end());
      check_next_hops(prefixes.next_hops(), entry->proxy, answer);
    }
  }

  void check_next_hops(const NextHops& answers, std::uint32_t destination,
                       json_object* answer) const {
    for (const Colour colour : kColours) {
      Numbers computed;
      for (const HopIndex hop : answers.hops(destination, colour)) {
        computed.insert(link_numbers_[answers.hop_table()[hop].arc]);
      }
      const auto expected = numbers(field(answer, to_string(colour)));
      EXPECT_EQ(computed, Numbers(expected.begin(), expected.end())) << to_string(colour);
    }
  }

  void check_alternates(const NextHops& answers, NodeIndex destination, json_object* answer) const {
    std::map<std::uint32_t, std::string> expected;
    for (json_object* item : items(answer)) {
      const auto parts = items(item);
      expected[number(parts[0])] =
          std::string(json_object_get_string(parts[1])) + " " + json_object_get_string(parts[2]);
    }
    std::map<std::uint32_t, std::string> computed;
    auto alternate = answers.alternates(destination).begin();
    for (const HopIndex hop : answers.primary_hops(destination)) {
      computed[link_numbers_[answers.hop_table()[hop].arc]] = describe(*alternate++);
    }
    EXPECT_EQ(computed, expected);
  }

  std::string path_;
  Network network_;
  std::vector<std::uint32_t> link_numbers_;
};

bool register_vector_files() {
  for (const std::string& path : paths()) {
    testing::RegisterTest("TreeVectors", path.substr(path.rfind('/') + 1).c_str(), nullptr, nullptr,
                          __FILE__, __LINE__,
                          [path]() -> testing::Test* { return new VectorFile(path); });
  }
  return true;
}

[[maybe_unused]] const bool kRegistered = register_vector_files();

}  // namespace
}  // namespace detour::mrt::test
