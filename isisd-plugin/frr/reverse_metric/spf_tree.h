// SPDX-License-Identifier: GPL-2.0-or-later
// Looks into the trees of isisd's last SPF run, whose header only C can compile.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct isis_area;
struct isis_circuit;

// The hops to the nearer of two nodes, given by their 7-octet IDs. False if neither is reachable.
bool detour_spf_hops(const struct isis_area* area, int level, const uint8_t* one,
                     const uint8_t* other, unsigned* hops);

// Whether the circuit is a first hop to any router, in any address family.
bool detour_spf_uses(const struct isis_circuit* circuit, int level);

#ifdef __cplusplus
}
#endif
