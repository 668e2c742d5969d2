// SPDX-License-Identifier: GPL-2.0-or-later
// Puts the M-bits and the MRT sub-TLVs in our own LSP.
#pragma once

#include <cstddef>

struct isis_area;
struct isis_circuit;
struct isis_tlvs;

namespace detour::frr::mrt {

void set_ineligible(isis_circuit& circuit, bool ineligible);
// For drains that no metric of 16777214 shows. The caller has the LSP built.
void set_link_drained(const isis_circuit& circuit, int level, bool drained);
void set_router_drained(isis_area& area, bool drained);
void forget_circuit(isis_circuit* circuit);

// For isis_lsp_build_hook.
void add_to_lsp(isis_area* area, int level, isis_tlvs* tlvs, std::size_t space);

}  // namespace detour::frr::mrt
