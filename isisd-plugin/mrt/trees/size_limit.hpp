// SPDX-License-Identifier: GPL-2.0-or-later
// Bounds on what one tree computation may cost, so that it never holds up isisd's hellos.
#pragma once

#include <cstddef>
#include <stdexcept>

namespace detour::mrt {

inline constexpr std::size_t kMaxNodes = 100'000;  // Routers and LANs of the level.
inline constexpr std::size_t kMaxLinks = 500'000;
inline constexpr std::size_t kMaxPrefixes = 250'000;
// Nodes and arcs, summed over the passes that are made once for each of a router's LANs.
inline constexpr std::size_t kMaxLanWork = 50'000'000;
// The same for the searches from the island's neighbours, whose steps are slower.
inline constexpr std::size_t kMaxMarkingWork = 10'000'000;
// Members of all distinct ECMP sets; and primary next hops summed over all destinations.
inline constexpr std::size_t kMaxNextHops = 12'000'000;

// what() is a phrase for the operator.
class TooLarge : public std::length_error {
 public:
  using std::length_error::length_error;
};

[[noreturn]] void throw_too_large(std::size_t limit, const char* what);

inline void enforce_limit(std::size_t count, std::size_t limit, const char* what) {
  if (count > limit) {
    throw_too_large(limit, what);
  }
}

}  // namespace detour::mrt
