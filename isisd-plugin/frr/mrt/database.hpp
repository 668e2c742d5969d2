// SPDX-License-Identifier: GPL-2.0-or-later
// What MRT signalling reads in isisd's link-state database.
#pragma once

#include <cstdint>
#include <string>

#include "mrt/advertisements.hpp"
#include "mrt/change_filter.hpp"
#include "topology/topology.hpp"
#include "wire/bytes.hpp"

struct isis_area;
struct isis_lsp;

namespace detour::frr {

// The fragment's TLVs as they are flooded, since isisd's parsed form drops unknown sub-TLVs. Empty
// for one that is purged, has expired or has yet to arrive.
wire::ByteView flooded_tlvs(const isis_lsp& lsp);

mrt::Change note_lsp(mrt::ChangeFilter& filter, const isis_lsp& lsp, bool removed);
void note_every_lsp(mrt::ChangeFilter& filter, isis_area& area, int level);

mrt::Advertisements read_advertisements(isis_area& area, int level,
                                        const wire::MrtCodePoints& code_points);

struct IslandInputs {
  topology::Topology topology;
  mrt::Advertisements advertisements;
};

// One walk for both.
IslandInputs read_island_inputs(isis_area& area, int level, std::uint16_t mt_id,
                                const wire::MrtCodePoints& code_points);

// The hostname in the router's LSP, or its system ID. Fast enough to call for every router.
std::string advertised_name(isis_area& area, int level, topology::NodeId router);

}  // namespace detour::frr
