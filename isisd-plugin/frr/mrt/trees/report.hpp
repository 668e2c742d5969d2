// SPDX-License-Identifier: GPL-2.0-or-later
// What the commands that show trees have in common: choosing islands, naming nodes, and output.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <unordered_map>

#include "frr/mrt/island/island.hpp"
#include "frr/support/command.hpp"
#include "frr/support/json.hpp"
#include "mrt/trees/trees.hpp"

namespace detour::frr::mrt {

// isisd searches a list for each hostname, which would make a whole island's take quadratic time.
class Hostnames {
 public:
  explicit Hostnames(const isis_area& area);

  // The system ID where no hostname is known; "r1.02" for a pseudonode.
  [[nodiscard]] std::string of(topology::NodeId id) const;
  // kNoNode unless it names a router of the island. Throws Refusal if it names several.
  [[nodiscard]] topology::NodeIndex find_router(const Gadag& gadag, const std::string& name) const;

 private:
  std::unordered_map<std::uint64_t, std::string_view> by_system_id_;
};

// Ends a command with what() as its only output.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// One island's part of a command's output.
struct IslandReport {
  const Island& island;
  const Trees& trees;
  const Hostnames& names;
  topology::NodeIndex from;  // This router, unless the command names another.
  topology::NodeIndex to;    // kNoNode, unless the command names one.
  const Json* json;          // Null when text is wanted.
  std::string& text;
  std::size_t& cost;  // Of all the command's islands so far.

  [[nodiscard]] std::string id(topology::NodeIndex node) const {
    return to_string(trees.topology().id(node));
  }
  [[nodiscard]] std::string name(topology::NodeIndex node) const {
    return names.of(trees.topology().id(node));
  }
};

enum class Headings : std::uint8_t { kPrinted, kOmitted };

// Calls `report` for each island that has trees and holds the routers named by $from and $to.
int report_islands(const Command& command, const std::function<void(const IslandReport&)>& report,
                   Headings headings = Headings::kPrinted);

}  // namespace detour::frr::mrt
