// SPDX-License-Identifier: GPL-2.0-or-later
// Hands LSP fragments to the core as bytes.
#include "frr/mrt/island/database.hpp"

#include <utility>

#include "frr/frr.hpp"
#include "frr/lsdb/reader.hpp"
#include "frr/support/names.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {
namespace {

constexpr std::chrono::seconds kWarningInterval{60};

// The first router that has more ignored sub-TLVs than before.
std::optional<Advertisement> find_new_offender(const Advertisements& before,
                                               const Advertisements& after) {
  std::size_t old = 0;
  for (std::size_t index = 0; index < after.size(); ++index) {
    while (old < before.size() && before.router(old) < after.router(index)) {
      ++old;
    }
    const bool known = old < before.size() && before.router(old) == after.router(index);
    if (after[index].ignored.size() > (known ? before[old].ignored.size() : 0)) {
      return after[index];
    }
  }
  return std::nullopt;
}

void add_fragment(AdvertisementsReader& reader, const isis_lsp& lsp) {
  reader.add_fragment(node_id_of(lsp.hdr.lsp_id), LSP_FRAGMENT(lsp.hdr.lsp_id), flooded_tlvs(lsp));
}

}  // namespace

Database::Database(isis_area& area, int level, const Config& config)
    : area_(area), level_(level), config_(config), filter_(config.code_points) {
  note_every_lsp();
  read_advertisements();
}

Change Database::note_lsp(const isis_lsp& lsp, bool removed) {
  const std::uint64_t lsp_id = wire::read_big_endian(lsp.hdr.lsp_id);
  if (removed || !is_live(lsp)) {
    return filter_.remove(lsp_id);
  }
  return filter_.update(lsp_id, ISIS_MASK_LSP_OL_BIT(lsp.hdr.lsp_bits) != 0, flooded_tlvs(lsp));
}

void Database::note_every_lsp() {
  filter_ = ChangeFilter(config_.code_points);
  for (const isis_lsp* lsp : live_lsps(area_, level_)) {
    note_lsp(*lsp, false);
  }
}

void Database::read_advertisements() {
  set_advertisements(mrt::read_advertisements(area_, level_, config_.code_points));
}

Tracker::Reading Database::read_topology(std::uint16_t mt_id) {
  AdvertisementsReader reader(config_.code_points);
  Tracker::Reading reading;
  reading.self = own_id(area_);
  reading.topology = frr::read_topology(
      area_, level_, mt_id,
      [&](topology::NodeIndex, const isis_lsp& lsp) { add_fragment(reader, lsp); }, AF_UNSPEC,
      &reading.one_way);
  set_advertisements(std::move(reader).finish());
  return reading;
}

void Database::set_advertisements(Advertisements next) {
  const bool worth_a_look =
      next.ignored_count() > advertisements_.ignored_count() && Clock::now() >= next_warning_;
  if (const auto offender =
          worth_a_look ? find_new_offender(advertisements_, next) : std::nullopt) {
    next_warning_ = Clock::now() + kWarningInterval;
    const Ignored& example = offender->ignored.front();
    flog_warn(EC_DETOUR_BAD_TLV,
              "MRT: Area %s, level %d: ignoring the %s sub-TLV of %s: %s (%zu ignored in all)",
              area_.area_tag, level_, name_of(sub_tlv_of(example)),
              advertised_name(area_, level_, offender->router).c_str(), explain(example).c_str(),
              next.ignored_count());
  }
  advertisements_ = std::move(next);
}

Advertisements read_advertisements(isis_area& area, int level,
                                   const wire::MrtCodePoints& code_points) {
  AdvertisementsReader reader(code_points);
  for (const isis_lsp* lsp : live_lsps(area, level)) {
    add_fragment(reader, *lsp);
  }
  return std::move(reader).finish();
}

std::string advertised_name(isis_area& area, int level, topology::NodeId router) {
  const isis_lsp* lsp = find_lsp(area, level, router);
  if (area.dynhostname != 0 && lsp != nullptr && lsp->tlvs->hostname != nullptr) {
    return lsp->tlvs->hostname;
  }
  return to_string(router);
}

}  // namespace detour::frr::mrt
