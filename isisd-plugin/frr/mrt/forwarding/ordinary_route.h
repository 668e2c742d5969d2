// SPDX-License-Identifier: GPL-2.0-or-later
// Looks into the routes of isisd's last SPF runs, whose header only C can compile.
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

struct isis_area;
struct prefix;

bool detour_has_ordinary_route(const struct isis_area* area, const struct prefix* prefix);

#ifdef __cplusplus
}
#endif
