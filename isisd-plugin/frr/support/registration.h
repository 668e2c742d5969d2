// SPDX-License-Identifier: GPL-2.0-or-later
// What the module registers with libfrr through macros that only C can expand.
#pragma once

#include <string.h>  // FRR 10.3 uses it without including it.

#include "lib/ferr.h"
#include "lib/memory.h"

DECLARE_MGROUP(DETOUR);
DECLARE_MTYPE(DETOUR_STATE);

// Within isisd's range, far above isisd's own.
enum detour_error_code {
  EC_DETOUR_INTERNAL = ISIS_FERR_START + 0x10000,
  EC_DETOUR_BAD_TLV,
  EC_DETOUR_LIMIT,
  EC_DETOUR_ADDRESS,
  EC_DETOUR_REPAIR,
};

void detour_register_error_codes(void);
