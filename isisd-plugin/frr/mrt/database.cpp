// SPDX-License-Identifier: GPL-2.0-or-later
// Hands LSP fragments to the core as bytes.
#include "frr/mrt/database.hpp"

#include <algorithm>
#include <utility>

#include "frr/frr.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/names.hpp"

namespace detour::frr {
namespace {

template <typename Visitor>
void for_each_live_lsp(isis_area& area, int level, Visitor visit) {
  lspdb_head* database = &area.lspdb[level - 1];
  for (isis_lsp* lsp = lspdb_first(database); lsp != nullptr; lsp = lspdb_next(database, lsp)) {
    if (is_live(*lsp)) {
      visit(*lsp);
    }
  }
}

void add_fragment(mrt::AdvertisementsReader& reader, const isis_lsp& lsp) {
  reader.add_fragment(node_id_of(lsp.hdr.lsp_id), LSP_FRAGMENT(lsp.hdr.lsp_id), flooded_tlvs(lsp));
}

}  // namespace

wire::ByteView flooded_tlvs(const isis_lsp& lsp) {
  constexpr std::size_t kHeaderSize = ISIS_FIXED_HDR_LEN + ISIS_LSP_HDR_LEN;
  if (!is_live(lsp) || lsp.pdu == nullptr) {
    return {};
  }
  const wire::ByteView pdu(STREAM_DATA(lsp.pdu),
                           std::min<std::size_t>(lsp.pdu->endp, lsp.hdr.pdu_len));
  return pdu.subspan(std::min(kHeaderSize, pdu.size()));
}

mrt::Change note_lsp(mrt::ChangeFilter& filter, const isis_lsp& lsp, bool removed) {
  const std::uint64_t lsp_id = wire::read_big_endian(lsp.hdr.lsp_id);
  if (removed || !is_live(lsp)) {
    return filter.remove(lsp_id);
  }
  return filter.update(lsp_id, ISIS_MASK_LSP_OL_BIT(lsp.hdr.lsp_bits) != 0, flooded_tlvs(lsp));
}

void note_every_lsp(mrt::ChangeFilter& filter, isis_area& area, int level) {
  for_each_live_lsp(area, level, [&](const isis_lsp& lsp) { note_lsp(filter, lsp, false); });
}

mrt::Advertisements read_advertisements(isis_area& area, int level,
                                        const wire::MrtCodePoints& code_points) {
  mrt::AdvertisementsReader reader(code_points);
  for_each_live_lsp(area, level, [&](const isis_lsp& lsp) { add_fragment(reader, lsp); });
  return std::move(reader).finish();
}

IslandInputs read_island_inputs(isis_area& area, int level, std::uint16_t mt_id,
                                const wire::MrtCodePoints& code_points) {
  mrt::AdvertisementsReader reader(code_points);
  topology::Topology topology =
      read_topology(area, level, mt_id,
                    [&](topology::NodeIndex, const isis_lsp& lsp) { add_fragment(reader, lsp); });
  return {std::move(topology), std::move(reader).finish()};
}

std::string advertised_name(isis_area& area, int level, topology::NodeId router) {
  const isis_lsp* lsp = find_lsp(area, level, router);
  if (area.dynhostname != 0 && lsp != nullptr && lsp->tlvs->hostname != nullptr) {
    return lsp->tlvs->hostname;
  }
  return to_string(router);
}

}  // namespace detour::frr
