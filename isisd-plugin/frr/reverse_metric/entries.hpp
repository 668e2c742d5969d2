// SPDX-License-Identifier: GPL-2.0-or-later
// One interface's entries in this router's LSPs: edits them as isisd builds, and remembers them.
#pragma once

#include <cstdint>
#include <map>

#include "frr/reverse_metric/circuit.hpp"
#include "reverse_metric/link.hpp"

namespace detour::frr::reverse_metric {

// Which way entries would move if their LSP were built now.
enum class Drift : std::uint8_t { kNone, kLower, kHigher };

class Entries {
 public:
  explicit Entries(const isis_circuit& circuit) : circuit_(circuit) {}

  void adjust(int level, const Link& link, isis_lsp_reach& reach);

  [[nodiscard]] Drift own_drift(int level, const Link& link) const;
  [[nodiscard]] Drift pseudonode_drift(int level, const Link& link) const;

 private:
  // An entry as an LSP carries it.
  struct Advertised {
    Entry entry;
    std::uint16_t link_attributes = 0;
    bool outside_trees = false;

    friend bool operator==(const Advertised&, const Advertised&) = default;
  };

  static Drift drift(const Advertised& from, const Advertised& to);
  [[nodiscard]] Advertised advertise(Entry entry) const;
  [[nodiscard]] Advertised advertise_own(const Link& link) const;
  void identify_link(int level, isis_ext_subtlvs& sub_tlvs) const;

  const isis_circuit& circuit_;
  PerLevel<Advertised> in_own_lsp_;
  PerLevel<std::map<NodeId, Advertised>> in_pseudonode_lsp_;
};

}  // namespace detour::frr::reverse_metric
