// SPDX-License-Identifier: GPL-2.0-or-later
// Turns records into LSP contents, and hands those to the module's builder and reader.
#include "fuzz/database.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "topology/builder.hpp"

namespace detour::fuzz {
namespace {

using topology::Metric;
using topology::NodeId;

constexpr unsigned kRouters = 10;
constexpr unsigned kLans = 3;
enum Kind : std::uint8_t { kLink, kEntry, kPrefix, kOverload, kFragment0, kFragment1, kKinds };

struct Lsp {
  bool overloaded = false;
  std::vector<std::pair<NodeId, Metric>> entries;
  std::array<wire::Bytes, 2> fragments{{{wire::kMultiTopologyTlv, 2, 0x20, 0}, {}}};
};

// Gives zeros once the input is used up.
class Input {
 public:
  explicit Input(wire::ByteView octets) : rest_(octets) {}

  [[nodiscard]] bool empty() const { return rest_.empty(); }
  wire::ByteView take(std::size_t count) {
    const wire::ByteView taken = rest_.first(std::min(count, rest_.size()));
    rest_ = rest_.subspan(taken.size());
    return taken;
  }
  std::uint8_t octet() { return wire::read_big_endian(take(1)); }
  NodeId node() {
    const unsigned number = octet() % (kRouters + kLans);
    return number < kRouters ? NodeId::of_system(number + 1)
                             : NodeId::of_system((number - kRouters) * 4 + 1, 1);
  }
  // Mostly small, so that paths tie; the top four octet values are the four largest metrics.
  Metric metric() {
    const std::uint8_t value = octet();
    return value >= 0xfc ? 0xffff00U + value : value % 16U;
  }

 private:
  wire::ByteView rest_;
};

void read_record(Input& input, std::map<NodeId, Lsp>& lsps, Database& database) {
  const unsigned kind = input.octet() % kKinds;
  const NodeId node = input.node();
  Lsp& lsp = lsps[node];
  if (kind == kLink || kind == kEntry) {
    const NodeId neighbor = input.node();
    lsp.entries.emplace_back(neighbor, input.metric());
    if (kind == kLink) {
      lsps[neighbor].entries.emplace_back(node, input.metric());
    }
  } else if (kind == kPrefix) {
    const auto number = static_cast<std::uint8_t>(input.octet() % 4U);
    const topology::Prefix prefix{.address = {10, number}, .length = 16};
    database.prefixes.push_back({prefix, input.metric(), node.router()});
  } else if (kind == kOverload) {
    lsp.overloaded = !node.is_pseudonode();
  } else {
    const wire::ByteView tlvs = input.take(input.octet());
    lsp.fragments.at(kind - kFragment0) = wire::Bytes(tlvs.begin(), tlvs.end());
  }
}

}  // namespace

Database read_database(wire::ByteView octets) {
  Database database;
  std::map<NodeId, Lsp> lsps;
  for (Input input(octets); !input.empty();) {
    read_record(input, lsps, database);
  }

  topology::Builder builder;
  mrt::AdvertisementsReader reader({});
  for (const auto& [node, lsp] : lsps) {
    builder.add_node({node, lsp.overloaded});
    for (const auto& [neighbor, metric] : lsp.entries) {
      builder.add_entry(neighbor, metric);
    }
    reader.add_fragment(node, 0, lsp.fragments[0]);
    reader.add_fragment(node, 1, lsp.fragments[1]);
  }
  database.topology = std::make_shared<const topology::Topology>(std::move(builder).build());
  database.advertisements = std::move(reader).finish();
  return database;
}

}  // namespace detour::fuzz
