// SPDX-License-Identifier: GPL-2.0-or-later
// Builds the TLVs of an LSP for the MRT signalling tests.
#pragma once

#include "wire/mrt.hpp"

namespace detour::mrt {

class LspContent {
 public:
  LspContent& tlv(std::uint8_t type, const wire::Bytes& value) {
    bytes_.push_back(type);
    bytes_.push_back(static_cast<std::uint8_t>(value.size()));
    for (const std::uint8_t octet : value) {
      bytes_.push_back(octet);
    }
    return *this;
  }
  LspContent& m_bit(std::uint8_t topology = 0) { return tlv(229, {0x20, topology}); }
  LspContent& profile(const wire::MrtProfile& item) {
    return add(&wire::MrtCapabilities::profiles, item);
  }
  LspContent& ineligible(const wire::IneligibleLink& item) {
    return add(&wire::MrtCapabilities::ineligible_links, item);
  }
  LspContent& convergence(const wire::ConvergenceTime& item) {
    return add(&wire::MrtCapabilities::convergence_times, item);
  }
  LspContent& address(const wire::ColourAddress& item) {
    return add(&wire::MrtCapabilities::addresses, item);
  }

  [[nodiscard]] wire::ByteView view() const { return bytes_; }

 private:
  template <typename List, typename Item>
  LspContent& add(List list, const Item& item) {
    wire::MrtCapabilities capabilities;
    (capabilities.*list).push_back(item);
    return tlv(242, wire::encode_router_capabilities({1}, capabilities, {}).front());
  }

  wire::Bytes bytes_;
};

}  // namespace detour::mrt
