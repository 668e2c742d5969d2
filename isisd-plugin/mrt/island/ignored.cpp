// SPDX-License-Identifier: GPL-2.0-or-later
// Explains to the operator why a sub-TLV was ignored.
#include "mrt/island/ignored.hpp"

#include <array>

#include "mrt/island/names.hpp"

namespace detour::mrt {
namespace {

std::string explain_fault(const wire::MrtReject& reject) {
  const std::string length = "length " + std::to_string(reject.length);
  switch (reject.fault) {
    case wire::MrtFault::kBadLength:
      return length + " is not valid";
    case wire::MrtFault::kTruncated:
      return length + " runs past the end of its TLV";
    case wire::MrtFault::kBadColour:
      return "the colour is neither red nor blue";
    case wire::MrtFault::kNoRouterId:
      return "its Router Capability TLV has no router ID";
    case wire::MrtFault::kWrongScope:
      break;
  }
  return "its Router Capability TLV has the S or D flag";
}

std::string explain_fault(const WithoutMBit& ignored) {
  return "no M-bit for topology " + std::to_string(ignored.topology);
}

std::string explain_fault(const BadProfile& bad) {
  return describe_profile(bad.profile.profile, bad.profile.topology) + ": " + explain(bad.verdict);
}

std::string explain_fault(const BadAddress& bad) {
  constexpr std::array kFaults = {" is not a routable unicast address",
                                  " is one of several addresses for one colour",
                                  " is both red and blue"};
  return to_string(bad.address.address) + kFaults.at(static_cast<std::size_t>(bad.fault));
}

}  // namespace

wire::MrtSubTlv sub_tlv_of(const Ignored& ignored) {
  if (const auto* reject = std::get_if<wire::MrtReject>(&ignored)) {
    return reject->sub_tlv;
  }
  if (const auto* without_m_bit = std::get_if<WithoutMBit>(&ignored)) {
    return without_m_bit->sub_tlv;
  }
  return std::holds_alternative<BadProfile>(ignored) ? wire::MrtSubTlv::kProfile
                                                     : wire::MrtSubTlv::kAddress;
}

std::string explain(const Ignored& ignored) {
  return std::visit([](const auto& fault) { return explain_fault(fault); }, ignored);
}

}  // namespace detour::mrt
