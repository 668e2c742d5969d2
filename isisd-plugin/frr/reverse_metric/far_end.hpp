// SPDX-License-Identifier: GPL-2.0-or-later
// What one level's database shows of whether the neighbour, or the DIS, follows our offset.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "common/clock.hpp"
#include "frr/reverse_metric/far_entries.hpp"

namespace detour::frr::reverse_metric {

// The offset that the far end gives a member, or the link, whatever this router sends.
Metric offset_by_others(Link link, NodeId member);

// Nothing on the wire says whether a neighbour applies offsets, or what its own metric is once an
// offset has taken that to the cap. Both are learnt by watching its entry.
class FarEnd {
 public:
  enum class Applies : std::uint8_t { kUnknown, kYes, kNo };

  // One way to read the far entry: it is `base` plus the larger of our offset and `floor`.
  struct Reading {
    Metric metric = 0;
    Metric base = 0;
    Metric floor = 0;
    bool guessed = false;
  };

  // Forgets what it knows of any other.
  void meet(NodeId neighbor);
  // A neighbour that has gone owes nothing.
  void stop_waiting() { awaited_.clear(); }

  [[nodiscard]] Applies applies() const { return applies_; }
  // It has left an offset unapplied, and its entries have not changed since.
  [[nodiscard]] bool is_ignoring(const FarEntries& far) const;
  [[nodiscard]] std::vector<Reading> readings(const FarEntries& far, const Link& link,
                                              std::uint16_t mt_id) const;

  // Before `link` changes to send `offset`.
  void expect(const FarEntries& far, const Link& link, Metric offset);
  // Once the hello may go. It waits only as long as the neighbour's LSP can be held back.
  void observe(const FarEntries& far, std::chrono::seconds lsp_gen_interval);
  [[nodiscard]] bool is_awaited() const { return !awaited_.empty(); }
  [[nodiscard]] std::optional<Time> deadline() const {
    return is_awaited() ? deadline_ : std::nullopt;
  }

 private:
  struct Awaited {
    std::vector<Reading> readings;
    std::vector<Metric> entries_before;
    std::vector<Metric> expected;  // Empty if any change will do.
  };

  [[nodiscard]] bool has_followed(const FarEntries& far) const;

  NodeId neighbor_;
  Applies applies_ = Applies::kUnknown;
  // These are by topology.
  std::map<std::uint16_t, Metric> last_base_;
  std::map<std::uint16_t, std::vector<Metric>> entries_when_ignored_;
  std::map<std::uint16_t, Awaited> awaited_;
  std::optional<Time> deadline_;
};

}  // namespace detour::frr::reverse_metric
