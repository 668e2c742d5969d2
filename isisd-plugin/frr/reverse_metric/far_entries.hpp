// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a link's other direction: the neighbour's entry toward this router, or the pseudonode's.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "frr/reverse_metric/circuit.hpp"
#include "reverse_metric/link.hpp"

namespace detour::frr::reverse_metric {

// For a link that is in service, within one event.
class FarEntries {
 public:
  // `plain` are the parallel links on which no offset is sent or received.
  FarEntries(const isis_circuit& circuit, int level, std::vector<const isis_circuit*> plain);

  // Null if the database lacks it.
  [[nodiscard]] const isis_lsp* lsp() const { return lsp_; }
  // Those that the far end has entries of their own for.
  [[nodiscard]] std::vector<std::uint16_t> topologies() const;

  // Every entry of the far end, by neighbour.
  [[nodiscard]] std::vector<std::pair<NodeId, Metric>> all(std::uint16_t mt_id) const;
  // Those toward this router, in order.
  [[nodiscard]] std::vector<Metric> toward_us(std::uint16_t mt_id) const;
  // The metrics that this link's entry may have, in order. An LSP need not say which of its
  // entries for parallel links is which.
  [[nodiscard]] std::vector<Metric> candidates(std::uint16_t mt_id) const;

  // The metric of the entry that names this very link, as a detour neighbour's does once raised.
  [[nodiscard]] std::optional<Metric> identified(std::uint16_t mt_id) const;
  // The metrics that other links' entries surely have.
  [[nodiscard]] std::vector<Metric> of_other_links(std::uint16_t mt_id) const;
  // A router advertises a link's subnet at the link's configured metric.
  [[nodiscard]] std::optional<Metric> of_subnet(std::uint16_t mt_id) const;

 private:
  const isis_circuit& circuit_;
  int level_;
  std::vector<const isis_circuit*> plain_;
  isis_lsp* lsp_;
};

}  // namespace detour::frr::reverse_metric
