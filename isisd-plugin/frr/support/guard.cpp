// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps exceptions out of FRR's C frames.
#include "frr/support/guard.hpp"

#include <exception>

namespace detour::frr {

void log_current_exception() noexcept {
  try {
    throw;
  } catch (const std::exception& error) {
    log_failure(error.what());
  } catch (...) {
    log_failure("unknown exception");
  }
}

}  // namespace detour::frr
