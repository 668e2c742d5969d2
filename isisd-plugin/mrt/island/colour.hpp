// SPDX-License-Identifier: GPL-2.0-or-later
// The two trees.
#pragma once

#include <array>
#include <cstdint>

#include "wire/mrt.hpp"

namespace detour::mrt {

using wire::Colour;
inline constexpr std::array kColours{Colour::kRed, Colour::kBlue};

constexpr Colour other(Colour colour) {
  return colour == Colour::kRed ? Colour::kBlue : Colour::kRed;
}
constexpr const char* to_string(Colour colour) { return colour == Colour::kRed ? "red" : "blue"; }

enum class ColourSet : std::uint8_t { kNone = 0, kRed = 1, kBlue = 2, kBoth = 3 };

constexpr ColourSet only(Colour colour) {
  return colour == Colour::kRed ? ColourSet::kRed : ColourSet::kBlue;
}
constexpr ColourSet operator&(ColourSet a, ColourSet b) {
  return static_cast<ColourSet>(static_cast<unsigned>(a) & static_cast<unsigned>(b));
}
constexpr ColourSet operator|(ColourSet a, ColourSet b) {
  return static_cast<ColourSet>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}
constexpr bool includes(ColourSet set, Colour colour) {
  return (set & only(colour)) != ColourSet::kNone;
}

template <typename Value>
struct PerColour {
  Value red{};
  Value blue{};

  constexpr Value& operator[](Colour colour) { return colour == Colour::kRed ? red : blue; }
  constexpr const Value& operator[](Colour colour) const {
    return colour == Colour::kRed ? red : blue;
  }
  friend bool operator==(const PerColour&, const PerColour&) = default;
};

}  // namespace detour::mrt
