// SPDX-License-Identifier: GPL-2.0-or-later
// Reads each router's M-bits and MRT sub-TLVs, and decides which of them count.
#include "mrt/island/advertisements.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace detour::mrt {
namespace {

auto key_of(std::uint16_t topology) { return topology; }
auto key_of(const wire::MrtProfile& item) {
  return std::tie(item.topology, item.profile, item.priority, item.red_mt_id, item.blue_mt_id);
}
auto key_of(const wire::IneligibleLink& item) {
  return std::tie(item.topology, item.neighbor, item.metric);
}
auto key_of(const wire::ConvergenceTime& item) {
  return std::tie(item.topology, item.milliseconds);
}
auto key_of(const wire::ColourAddress& item) {
  return std::tie(item.topology, item.profile, item.address.ipv6, item.colour, item.address);
}
auto key_of(const wire::TunnelEnd& item) {
  return std::tie(item.topology, item.profile, item.ipv4, item.ipv6, item.takes_turns);
}
auto key_of(const wire::GivenUp& item) {
  return std::tie(item.topology, item.profile, item.ipv6, item.system_id);
}

// A copy is no conflict: one appears whenever a sub-TLV moves from one fragment to another.
template <typename Item>
void sort_without_copies(std::vector<Item>& items) {
  if (items.size() > 1) {
    std::sort(items.begin(), items.end(),
              [](const Item& a, const Item& b) { return key_of(a) < key_of(b); });
    const auto are_copies = [](const Item& a, const Item& b) { return key_of(a) == key_of(b); };
    items.erase(std::unique(items.begin(), items.end(), are_copies), items.end());
  }
}

template <typename Item>
void append(std::vector<Item>& to, const std::vector<Item>& items) {
  for (const Item& item : items) {
    to.push_back(item);
  }
}

template <typename Item>
std::span<const Item> slice(const std::vector<Item>& items, std::size_t first, std::size_t limit) {
  return std::span(items).subspan(first, limit - first);
}

// Whether two addresses are for the same island and address family.
bool are_rivals(const wire::ColourAddress& a, const wire::ColourAddress& b) {
  return a.topology == b.topology && a.profile == b.profile && a.address.ipv6 == b.address.ipv6;
}

// In sorted addresses, anything that can conflict with one lies next to it.
std::optional<BadAddress::Fault> find_fault(std::span<const wire::ColourAddress> addresses,
                                            std::size_t index) {
  const wire::ColourAddress& address = addresses[index];
  for (const std::size_t beside : {index - 1, index + 1}) {
    if (beside >= addresses.size() || !are_rivals(addresses[beside], address)) {
      continue;
    }
    if (addresses[beside].colour == address.colour) {
      return BadAddress::Fault::kSeveralOfOneColour;
    }
    if (addresses[beside].address == address.address) {
      return BadAddress::Fault::kBothColours;
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_routable_unicast(const wire::IpAddress& address) {
  const wire::ByteView octets = address.view();
  if (!address.ipv6) {
    const bool link_local = octets[0] == 169 && octets[1] == 254;
    const bool multicast = (octets[0] & 0xf0U) == 0xe0;
    const bool broadcast = wire::read_big_endian(octets) == 0xffffffff;
    return octets[0] != 0 && octets[0] != 127 && !link_local && !multicast && !broadcast;
  }
  const bool unspecified_or_loopback =
      wire::read_big_endian(octets.first(8)) == 0 && wire::read_big_endian(octets.last(8)) <= 1;
  const bool link_local = octets[0] == 0xfe && (octets[1] & 0xc0U) == 0x80;
  return !unspecified_or_loopback && !link_local && octets[0] != 0xff;
}

bool Advertisement::has_m_bit(std::uint16_t topology) const {
  return std::binary_search(topologies.begin(), topologies.end(), topology);
}

const wire::MrtProfile* Advertisement::find_profile(std::uint16_t topology,
                                                    std::uint8_t profile) const {
  for (const wire::MrtProfile& candidate : profiles) {
    if (candidate.topology == topology && candidate.profile == profile) {
      return &candidate;
    }
  }
  return nullptr;
}

bool Advertisement::unwraps(std::uint16_t topology, std::uint8_t profile, bool ipv6) const {
  return std::any_of(tunnels.begin(), tunnels.end(), [&](const wire::TunnelEnd& one) {
    return one.topology == topology && one.profile == profile && (ipv6 ? one.ipv6 : one.ipv4);
  });
}

bool Advertisement::takes_turns(std::uint16_t topology, std::uint8_t profile, bool ipv6) const {
  return std::any_of(tunnels.begin(), tunnels.end(), [&](const wire::TunnelEnd& one) {
    return one.topology == topology && one.profile == profile && one.takes_turns &&
           (ipv6 ? one.ipv6 : one.ipv4);
  });
}

Advertisement Advertisements::operator[](std::size_t index) const {
  const Ends& first = ends_[index];
  const Ends& limit = ends_[index + 1];
  return {routers_[index],
          router_ids_[index],
          slice(topologies_, first.topologies, limit.topologies),
          slice(accepted_.profiles, first.profiles, limit.profiles),
          slice(accepted_.ineligible_links, first.ineligible_links, limit.ineligible_links),
          slice(accepted_.convergence_times, first.convergence_times, limit.convergence_times),
          slice(accepted_.addresses, first.addresses, limit.addresses),
          slice(accepted_.tunnels, first.tunnels, limit.tunnels),
          slice(accepted_.given_up, first.given_up, limit.given_up),
          slice(ignored_, first.ignored, limit.ignored)};
}

std::size_t Advertisements::item_count() const {
  return topologies_.size() + accepted_.profiles.size() + accepted_.ineligible_links.size() +
         accepted_.convergence_times.size() + accepted_.addresses.size() +
         accepted_.tunnels.size() + accepted_.given_up.size() + ignored_.size();
}

std::uint8_t Advertisements::largest_convergence_ms(
    std::uint16_t topology, const std::function<bool(topology::NodeId)>& is_reachable) const {
  std::uint8_t largest = 0;
  for (std::size_t index = 0; index < size(); ++index) {
    for (const wire::ConvergenceTime& time :
         slice(accepted_.convergence_times, ends_[index].convergence_times,
               ends_[index + 1].convergence_times)) {
      if (time.topology == topology && time.milliseconds > largest &&
          is_reachable(routers_[index])) {
        largest = time.milliseconds;
      }
    }
  }
  return largest;
}

void Advertisements::close_router(topology::NodeId router, std::uint32_t router_id) {
  const auto end_of = [](const auto& items) { return static_cast<std::uint32_t>(items.size()); };
  routers_.push_back(router);
  router_ids_.push_back(router_id);
  ends_.push_back({end_of(topologies_), end_of(accepted_.profiles),
                   end_of(accepted_.ineligible_links), end_of(accepted_.convergence_times),
                   end_of(accepted_.addresses), end_of(accepted_.tunnels),
                   end_of(accepted_.given_up), end_of(ignored_)});
}

void AdvertisementsReader::add_fragment(topology::NodeId node, std::uint8_t fragment,
                                        wire::ByteView tlvs) {
  if (fragment == 0 && !node.is_pseudonode()) {
    finish_router();
    reading_ = true;
    router_ = node;
  }
  if (!reading_ || node != router_) {
    return;
  }
  wire::for_each_tlv(tlvs, [this](const wire::Tlv& tlv) { finder_.offer(tlv); });
  wire::decode_mrt_tlvs(tlvs, code_points_, fragment == 0, topologies_, received_);
}

Advertisements AdvertisementsReader::finish() && {
  finish_router();
  return std::move(result_);
}

template <typename Item>
void AdvertisementsReader::drop_without_m_bit(std::vector<Item>& items, wire::MrtSubTlv sub_tlv) {
  sort_without_copies(items);
  std::optional<std::uint16_t> reported;
  std::size_t kept = 0;
  for (const Item& item : items) {
    if (std::binary_search(topologies_.begin(), topologies_.end(), item.topology)) {
      items[kept++] = item;
    } else if (sub_tlv != wire::MrtSubTlv::kIneligible || reported != item.topology) {
      // Many links share a sub-TLV, so a topology's links are reported once.
      result_.ignored_.emplace_back(WithoutMBit{sub_tlv, item.topology});
      reported = item.topology;
    }
  }
  items.resize(kept);
}

void AdvertisementsReader::finish_router() {
  if (!reading_) {
    return;
  }
  for (const wire::MrtReject& reject : received_.rejects) {
    result_.ignored_.emplace_back(reject);
  }
  sort_without_copies(topologies_);
  drop_without_m_bit(received_.profiles, wire::MrtSubTlv::kProfile);
  drop_without_m_bit(received_.ineligible_links, wire::MrtSubTlv::kIneligible);
  drop_without_m_bit(received_.convergence_times, wire::MrtSubTlv::kConvergence);
  drop_without_m_bit(received_.addresses, wire::MrtSubTlv::kAddress);
  drop_without_m_bit(received_.tunnels, wire::MrtSubTlv::kTunnel);
  drop_without_m_bit(received_.given_up, wire::MrtSubTlv::kTunnel);

  append(result_.topologies_, topologies_);
  accept_profiles();
  append(result_.accepted_.ineligible_links, received_.ineligible_links);
  append(result_.accepted_.convergence_times, received_.convergence_times);
  accept_addresses();
  append(result_.accepted_.tunnels, received_.tunnels);
  append(result_.accepted_.given_up, received_.given_up);
  result_.close_router(router_, finder_.router_id());

  reading_ = false;
  finder_ = {};
  topologies_.clear();
  received_.clear();
}

// A router whose profiles conflict has said which it wants, so it does not get the default one.
void AdvertisementsReader::accept_profiles() {
  const std::vector<wire::MrtProfile>& profiles = received_.profiles;
  const auto verdicts = judge_.judge(profiles);
  std::size_t next = 0;
  for (const std::uint16_t topology : topologies_) {
    if (next == profiles.size() || profiles[next].topology != topology) {
      result_.accepted_.profiles.push_back({topology, kDefaultProfile});
    }
    for (; next < profiles.size() && profiles[next].topology == topology; ++next) {
      if (verdicts[next].fault == ProfileFault::kNone) {
        result_.accepted_.profiles.push_back(profiles[next]);
      } else {
        result_.ignored_.emplace_back(BadProfile{profiles[next], verdicts[next]});
      }
    }
  }
}

void AdvertisementsReader::accept_addresses() {
  std::vector<wire::ColourAddress>& addresses = received_.addresses;
  std::erase_if(addresses, [this](const wire::ColourAddress& address) {
    const bool unusable = !is_routable_unicast(address.address);
    if (unusable) {
      result_.ignored_.emplace_back(BadAddress{address, BadAddress::Fault::kUnusable});
    }
    return unusable;
  });
  for (std::size_t i = 0; i < addresses.size(); ++i) {
    if (const auto fault = find_fault(addresses, i)) {
      result_.ignored_.emplace_back(BadAddress{addresses[i], *fault});
    } else {
      result_.accepted_.addresses.push_back(addresses[i]);
    }
  }
}

}  // namespace detour::mrt
