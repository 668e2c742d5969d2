// SPDX-License-Identifier: GPL-2.0-or-later
// Fuzzes the readers of raw LSPs. The input is the TLVs of a fragment, then the octets ff ff, then
// the TLVs that replace them.
#include <algorithm>
#include <array>
#include <set>

#include "fuzz/require.hpp"
#include "mrt/island/advertisements.hpp"
#include "mrt/island/change_filter.hpp"

namespace detour::fuzz {
namespace {

using mrt::Advertisement;
using wire::Bytes;

constexpr auto kRouter = topology::NodeId::of_system(1);
constexpr std::uint64_t kLspId = kRouter.value << 8U;

mrt::Advertisements read(const Bytes& first_fragment, const Bytes& second_fragment = {}) {
  mrt::AdvertisementsReader reader({});
  reader.add_fragment(kRouter, 0, first_fragment);
  reader.add_fragment(kRouter, 1, second_fragment);
  return std::move(reader).finish();
}

template <typename Item>
void require_m_bits(const Advertisement& router, std::span<const Item> items) {
  std::uint16_t previous = 0;
  for (const Item& item : items) {
    require(router.has_m_bit(item.topology), "nothing counts without the M-bit");
    require(std::exchange(previous, item.topology) <= item.topology, "ordered by topology");
  }
}

void check_profiles(const Advertisement& router) {
  std::set<std::uint16_t> taken{1, 2, 3, 4, 5, 3945, 65535};
  for (const wire::MrtProfile& profile : router.profiles) {
    require(router.find_profile(profile.topology, profile.profile) == &profile, "one of each");
    // The profile that a lone M-bit implies names no MT-ID of its own.
    for (const std::uint16_t mt_id : {profile.red_mt_id, profile.blue_mt_id}) {
      require(mt_id == 0 || taken.insert(mt_id).second, "no reserved or shared MT-ID");
    }
  }
}

void check_addresses(const Advertisement& router) {
  for (const wire::ColourAddress& a : router.addresses) {
    require(mrt::is_routable_unicast(a.address), "a colour address is routable");
    for (const wire::ColourAddress& b : router.addresses) {
      if (a.topology == b.topology && a.profile == b.profile && a.address.ipv6 == b.address.ipv6) {
        require((a.colour == b.colour) == (a.address == b.address), "one address to one colour");
      }
    }
  }
}

void check_accepted(const mrt::Advertisements& all) {
  require(all.size() == 1 && all.router(0) == kRouter, "one router was read");
  const Advertisement router = all[0];
  require_m_bits(router, router.profiles);
  require_m_bits(router, router.ineligible_links);
  require_m_bits(router, router.convergence_times);
  require_m_bits(router, router.addresses);
  require_m_bits(router, router.tunnels);
  require_m_bits(router, router.given_up);
  check_profiles(router);
  check_addresses(router);
  for (const mrt::Ignored& ignored : router.ignored) {
    require(!explain(ignored).empty(), "whatever is ignored has a reason");
  }
}

template <typename Item>
bool same(std::span<const Item> a, std::span<const Item> b) {
  return std::is_permutation(a.begin(), a.end(), b.begin(), b.end());
}

// A change that the filter missed would leave stale trees.
void check_filter(const Bytes& before, const Bytes& after) {
  mrt::ChangeFilter filter({});
  require(filter.update(kLspId, false, before).topology, "a new router is a change");
  const mrt::Change change = filter.update(kLspId, false, after);
  require(filter.update(kLspId, false, after) == mrt::Change{}, "a refresh is none");
  require(filter.remove(kLspId).topology, "a purge is one");

  const std::array both{read(before), read(after)};
  const Advertisement a = both[0][0];
  const Advertisement b = both[1][0];
  require(change.topology ||
              (a.router_id == b.router_id && same(a.topologies, b.topologies) &&
               same(a.profiles, b.profiles) && same(a.ineligible_links, b.ineligible_links)),
          "the filter sees what shapes an island");
  require(change.advertisements ||
              (same(a.convergence_times, b.convergence_times) && same(a.addresses, b.addresses) &&
               same(a.tunnels, b.tunnels) && same(a.given_up, b.given_up) &&
               a.ignored.size() == b.ignored.size()),
          "the filter sees every other MRT item");
}

}  // namespace
}  // namespace detour::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace detour::fuzz;
  const std::uint8_t* end = data + size;
  const std::uint8_t* mark = std::search_n(data, end, 2, 0xff);
  // Copies, so that AddressSanitizer guards the end of each.
  const Bytes first(data, mark);
  const Bytes second(mark == end ? end : mark + 2, end);
  check_accepted(read(first, second));
  check_filter(first, second);
  return 0;
}
