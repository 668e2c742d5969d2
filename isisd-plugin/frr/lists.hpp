// SPDX-License-Identifier: GPL-2.0-or-later
// Range-based loops over FRR's lists. The list must not change during the loop.
#pragma once

#include "frr/frr.hpp"

namespace detour::frr {

template <typename Node, typename Element>
struct LinkedRange {
  struct Iterator {
    Node* node;

    Element& operator*() const {
      if constexpr (std::is_same_v<Node, listnode>) {
        return *static_cast<Element*>(node->data);
      } else {
        return *node;
      }
    }
    void operator++() { node = node->next; }
    friend bool operator==(Iterator, Iterator) = default;
  };

  Node* head;

  [[nodiscard]] Iterator begin() const { return {head}; }
  [[nodiscard]] Iterator end() const { return {nullptr}; }
};

// for (isis_circuit& circuit : elements<isis_circuit>(area.circuit_list)). A null list is empty.
template <typename Element>
LinkedRange<listnode, Element> elements(const list* all) {
  return {all != nullptr ? all->head : nullptr};
}

// The same for the items of a TLV.
template <typename Item>
LinkedRange<Item, Item> items(const isis_item_list* all) {
  return {all != nullptr ? reinterpret_cast<Item*>(all->head) : nullptr};
}

}  // namespace detour::frr
