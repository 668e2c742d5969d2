// SPDX-License-Identifier: GPL-2.0-or-later
// isisd's identifiers as the core's values, and as names for people.
#include "frr/support/names.hpp"

#include <algorithm>
#include <array>

#include "frr/frr.hpp"
#include "wire/bytes.hpp"

namespace detour::frr {
namespace {

const char* hostname_of(const isis_area& area, topology::NodeId router) {
  if (router == own_id(area)) {
    return cmd_hostname_get();
  }
  std::array<std::uint8_t, topology::kSystemIdSize> system_id{};
  wire::write_big_endian(system_id, router.system_id());
  const isis_dynhn* known = dynhn_find_by_id(area.isis, system_id.data());
  return known != nullptr ? known->hostname : nullptr;
}

}  // namespace

topology::NodeId own_id(const isis_area& area) { return router_id_of(area.isis->sysid); }

std::string display_name(const isis_area& area, topology::NodeId id) {
  std::string name = to_string(id);
  if (const char* hostname = hostname_of(area, id.router())) {
    name.replace(0, to_string(id.router()).size(), hostname);
  }
  return name;
}

std::string first_and_more(const std::string& first, std::size_t count) {
  return count > 1 ? first + " and " + std::to_string(count - 1) + " more" : first;
}

std::string display_names(const isis_area& area, std::span<const topology::NodeId> ids) {
  constexpr std::size_t kMostNames = 8;
  std::string names;
  for (const topology::NodeId id : ids.first(std::min(ids.size(), kMostNames))) {
    names += (names.empty() ? "" : ", ") + display_name(area, id);
  }
  return first_and_more(names, std::max(ids.size(), kMostNames) - kMostNames + 1);
}

}  // namespace detour::frr
