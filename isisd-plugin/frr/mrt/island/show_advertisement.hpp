// SPDX-License-Identifier: GPL-2.0-or-later
// One router's or one fragment's MRT items, as text and as JSON.
#pragma once

#include "frr/mrt/island/common.hpp"
#include "frr/support/json.hpp"
#include "mrt/island/advertisements.hpp"

struct isis_lsp;

namespace detour::frr::mrt {

// One line for each item, each starting with `lead`.
void print_advertisement(vty& out, const char* lead, const Advertisement& advertisement);
void add_advertisement(Json object, const Advertisement& advertisement);

// For isis_lsp_print_hook.
void print_in_lsp(isis_lsp* lsp, vty* out, json_object* json);

}  // namespace detour::frr::mrt
