// SPDX-License-Identifier: GPL-2.0-or-later
// Builds and reads netlink messages, with libmnl.
#pragma once

#include <libmnl/libmnl.h>
#include <netinet/in.h>

#include <cstdint>
#include <optional>

#include "standby/netlink.hpp"
#include "wire/ip_address.hpp"

namespace detour::standby {

inline std::uint8_t family_of(bool ipv6) { return ipv6 ? AF_INET6 : AF_INET; }

// One request at the end of a batch, which is cut to size when this goes.
template <typename Header>
class Request {
 public:
  Request(Batch& batch, std::uint16_t type, std::uint16_t flags, std::size_t hops = 0)
      : batch_(batch), start_(batch.size()) {
    batch.resize(start_ + kRoomForRequest + hops * kRoomForHop);
    message_ = mnl_nlmsg_put_header(&batch[start_]);
    message_->nlmsg_type = type;
    message_->nlmsg_flags = NLM_F_REQUEST | flags;
    message_->nlmsg_seq = start_;  // A refusal gives this back.
    header_ = static_cast<Header*>(mnl_nlmsg_put_extra_header(message_, sizeof(Header)));
  }
  Request(const Request&) = delete;
  Request& operator=(const Request&) = delete;
  ~Request() { batch_.resize(start_ + message_->nlmsg_len); }

  Header* operator->() const { return header_; }
  operator nlmsghdr*() const { return message_; }

 private:
  static constexpr std::size_t kRoomForRequest = 512;
  static constexpr std::size_t kRoomForHop = 160;

  Batch& batch_;
  std::size_t start_;
  nlmsghdr* message_;
  Header* header_;
};

inline void put_address(nlmsghdr* message, std::uint16_t type, const wire::IpAddress& address) {
  mnl_attr_put(message, type, address.view().size(), address.octets.data());
}

template <typename Header>
const Header& header_of(const nlmsghdr& message) {
  return *static_cast<const Header*>(mnl_nlmsg_get_payload(&message));
}

// These give null if there is none.
inline const nlattr* find_between(const void* first, const void* end, std::uint16_t type) {
  for (const auto* one = static_cast<const nlattr*>(first);
       mnl_attr_ok(one, static_cast<int>(static_cast<const char*>(end) -
                                         reinterpret_cast<const char*>(one)));
       one = mnl_attr_next(one)) {
    if (mnl_attr_get_type(one) == type) {
      return one;
    }
  }
  return nullptr;
}

template <typename Header>
const nlattr* find_attribute(const nlmsghdr& message, std::uint16_t type) {
  return find_between(mnl_nlmsg_get_payload_offset(&message, sizeof(Header)),
                      mnl_nlmsg_get_payload_tail(&message), type);
}

inline const nlattr* find_nested(const nlattr* outer, std::uint16_t type) {
  return outer != nullptr ? find_between(mnl_attr_get_payload(outer), mnl_attr_next(outer), type)
                          : nullptr;
}

template <typename Header>
std::optional<std::uint32_t> find_number(const nlmsghdr& message, std::uint16_t type) {
  const nlattr* found = find_attribute<Header>(message, type);
  return found != nullptr ? std::optional(mnl_attr_get_u32(found)) : std::nullopt;
}

}  // namespace detour::standby
