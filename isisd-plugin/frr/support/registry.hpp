// SPDX-License-Identifier: GPL-2.0-or-later
// The module's state for each of isisd's areas or circuits.
#pragma once

#include <memory>
#include <unordered_map>

#include "frr/support/counted.hpp"

namespace detour::frr {

// A base for `State`, which is made from an `Owner` when it is first asked for.
template <typename State, typename Owner>
class KeptFor : public Counted {
 public:
  static State& of(Owner& owner) {
    State* state = find(owner);
    return state != nullptr ? *state : *(all()[&owner] = std::make_unique<State>(owner));
  }
  static State* find(const Owner& owner) {
    const auto found = all().find(&owner);
    return found != all().end() ? found->second.get() : nullptr;
  }
  static void forget(const Owner& owner) { all().erase(&owner); }
  static void forget_all() { all().clear(); }

 private:
  friend State;
  KeptFor() = default;

  static auto& all() {
    static std::unordered_map<const Owner*, std::unique_ptr<State>> states;
    return states;
  }
};

}  // namespace detour::frr
