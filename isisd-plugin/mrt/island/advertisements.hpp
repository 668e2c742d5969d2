// SPDX-License-Identifier: GPL-2.0-or-later
// What every router of one level says about MRT, with the unusable parts set aside.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "mrt/island/ignored.hpp"
#include "mrt/island/profile.hpp"
#include "topology/node_id.hpp"
#include "wire/mrt.hpp"
#include "wire/router_id.hpp"

namespace detour::mrt {

// Neither unspecified, loopback, link-local, multicast nor broadcast.
bool is_routable_unicast(const wire::IpAddress& address);

// A view into Advertisements. Every list but `ignored` is ordered by topology.
struct Advertisement {
  topology::NodeId router;
  std::uint32_t router_id = 0;                 // 0 if it has none.
  std::span<const std::uint16_t> topologies;   // Those with the M-bit.
  std::span<const wire::MrtProfile> profiles;  // With the one that a lone M-bit implies.
  std::span<const wire::IneligibleLink> ineligible_links;
  std::span<const wire::ConvergenceTime> convergence_times;
  std::span<const wire::ColourAddress> addresses;
  std::span<const wire::TunnelEnd> tunnels;
  std::span<const wire::GivenUp> given_up;
  std::span<const Ignored> ignored;

  [[nodiscard]] bool has_m_bit(std::uint16_t topology) const;
  [[nodiscard]] const wire::MrtProfile* find_profile(std::uint16_t topology,
                                                     std::uint8_t profile) const;
  [[nodiscard]] bool unwraps(std::uint16_t topology, std::uint8_t profile, bool ipv6) const;
  [[nodiscard]] bool takes_turns(std::uint16_t topology, std::uint8_t profile, bool ipv6) const;
};

// Routers are in order of ID. All share one array per kind of item.
class Advertisements {
 public:
  [[nodiscard]] std::size_t size() const { return routers_.size(); }
  [[nodiscard]] topology::NodeId router(std::size_t index) const { return routers_[index]; }
  [[nodiscard]] Advertisement operator[](std::size_t index) const;

  [[nodiscard]] std::size_t ignored_count() const { return ignored_.size(); }
  // Of every kind, over all routers.
  [[nodiscard]] std::size_t item_count() const;
  [[nodiscard]] bool has_colour_addresses() const { return !accepted_.addresses.empty(); }
  // RFC 7981, section 3: an unreachable router's does not count.
  [[nodiscard]] std::uint8_t largest_convergence_ms(
      std::uint16_t topology, const std::function<bool(topology::NodeId)>& is_reachable) const;

 private:
  friend class AdvertisementsReader;

  // Where a router's items end, and so where the next router's begin.
  struct Ends {
    std::uint32_t topologies = 0;
    std::uint32_t profiles = 0;
    std::uint32_t ineligible_links = 0;
    std::uint32_t convergence_times = 0;
    std::uint32_t addresses = 0;
    std::uint32_t tunnels = 0;
    std::uint32_t given_up = 0;
    std::uint32_t ignored = 0;
  };

  void close_router(topology::NodeId router, std::uint32_t router_id);

  std::vector<topology::NodeId> routers_;
  std::vector<std::uint32_t> router_ids_;
  std::vector<Ends> ends_{Ends{}};
  std::vector<std::uint16_t> topologies_;
  wire::MrtCapabilities accepted_;
  std::vector<Ignored> ignored_;
};

// Builds Advertisements from LSPs.
class AdvertisementsReader {
 public:
  explicit AdvertisementsReader(const wire::MrtCodePoints& code_points)
      : code_points_(code_points) {}

  // Takes the TLVs of live fragments in order of LSP ID. It skips pseudonodes, and a router that
  // lacks fragment 0.
  void add_fragment(topology::NodeId node, std::uint8_t fragment, wire::ByteView tlvs);

  [[nodiscard]] Advertisements finish() &&;

 private:
  void finish_router();
  template <typename Item>
  void drop_without_m_bit(std::vector<Item>& items, wire::MrtSubTlv sub_tlv);
  void accept_profiles();
  void accept_addresses();

  wire::MrtCodePoints code_points_;
  Advertisements result_;

  // The router being read.
  bool reading_ = false;
  topology::NodeId router_;
  wire::RouterIdFinder finder_;
  std::vector<std::uint16_t> topologies_;
  wire::MrtCapabilities received_;
  ProfileJudge judge_;
};

}  // namespace detour::mrt
