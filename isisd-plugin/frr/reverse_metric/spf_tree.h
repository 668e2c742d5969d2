// SPDX-License-Identifier: GPL-2.0-or-later
// Looks into the trees of isisd's last SPF run, whose header only C can compile.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct isis_area;

// The hops to the nearer of two nodes, given by their 7-octet IDs. False if neither is reachable.
bool detour_spf_hops(const struct isis_area* area, int level, const uint8_t* one,
                     const uint8_t* other, unsigned* hops);

#ifdef __cplusplus
}
#endif
