// SPDX-License-Identifier: GPL-2.0-or-later
// What the module registers with libfrr through macros that only C can expand.
#pragma once

// FRR 10.3 uses these without including them.
#include <stdbool.h>
#include <string.h>

#include "lib/ferr.h"

// Within zebra's range, far above zebra's own.
enum detour_error_code {
  EC_DETOUR_INTERNAL = ZEBRA_FERR_START + 0x10000,
  EC_DETOUR_KERNEL,
};

void detour_register_error_codes(void);
