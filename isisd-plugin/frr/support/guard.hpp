// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps exceptions out of FRR's C frames.
#pragma once

#include <type_traits>

namespace detour::frr {

// Each module defines it for its daemon.
void log_failure(const char* what) noexcept;

// Only within a catch block.
void log_current_exception() noexcept;

template <auto Function, auto OnFailure>
struct Guarded;

template <typename Result, typename... Args, Result (*Function)(Args...), auto OnFailure>
struct Guarded<Function, OnFailure> {
  static auto call(Args... args) noexcept -> decltype(OnFailure) {
    try {
      if constexpr (std::is_void_v<Result>) {
        Function(args...);
        return {};
      } else {
        return Function(args...);
      }
    } catch (...) {
      log_current_exception();
      return OnFailure;
    }
  }
};

// `Function` as a callback for C, which gives `OnFailure` if it throws. A void function gives 0,
// as a hook must: hook_register(isis_area_free_hook, guarded<forget_area>).
template <auto Function, auto OnFailure = 0>
inline constexpr auto guarded = &Guarded<Function, OnFailure>::call;

}  // namespace detour::frr
