// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps exceptions out of FRR's C frames.
#include "frr/guard.hpp"

#include <exception>

#include "frr/frr.hpp"

namespace detour::frr {

void log_current_exception() noexcept {
  try {
    throw;
  } catch (const std::exception& error) {
    flog_err(EC_DETOUR_INTERNAL, "detour: %s", error.what());
  } catch (...) {
    flog_err(EC_DETOUR_INTERNAL, "detour: unknown exception");
  }
}

}  // namespace detour::frr
