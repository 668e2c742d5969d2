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

#if DETOUR_FRR_RELEASE >= 1007
// From 10.7, isisd's instances, areas, circuits and adjacencies are in lists of their own types.
template <typename Head, typename Element, auto Next>
struct TypedRange {
  struct Iterator {
    const Head* head;
    const Element* element;

    // As with a `list`, a constant list has elements that can change.
    Element& operator*() const { return *const_cast<Element*>(element); }
    void operator++() { element = Next(head, element); }
    friend bool operator==(Iterator, Iterator) = default;
  };

  Iterator first;

  [[nodiscard]] Iterator begin() const { return first; }
  [[nodiscard]] Iterator end() const { return {first.head, nullptr}; }
};

#define DETOUR_ELEMENTS_OF(name)                                                         \
  template <typename Element>                                                            \
  TypedRange<name##_head, Element, name##_const_next> elements(const name##_head& all) { \
    return {{&all, name##_const_first(&all)}};                                           \
  }
DETOUR_ELEMENTS_OF(isis_instance_list)
DETOUR_ELEMENTS_OF(isis_area_list)
DETOUR_ELEMENTS_OF(isis_circuit_list)
DETOUR_ELEMENTS_OF(isis_area_adj_list)
#undef DETOUR_ELEMENTS_OF
#endif

// The same for the items of a TLV.
template <typename Item>
LinkedRange<Item, Item> items(const isis_item_list* all) {
  return {all != nullptr ? reinterpret_cast<Item*>(all->head) : nullptr};
}

}  // namespace detour::frr
