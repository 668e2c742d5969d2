// SPDX-License-Identifier: GPL-2.0-or-later
// Opens descriptors with isisd's privileges, in the VRF's network namespace.
#include "frr/support/descriptor.hpp"

#include <fcntl.h>

#include <system_error>

namespace detour::frr {
namespace {

// libfrr's frr_with_privs is not valid C++.
struct Privileged {
  Privileged() = default;
  Privileged(const Privileged&) = delete;
  Privileged& operator=(const Privileged&) = delete;
  ~Privileged() { _zprivs_lower(&raised); }

  zebra_privs_t* raised = _zprivs_raise(&isisd_privs, "detour");
};

}  // namespace

Descriptor Descriptor::socket(vrf_id_t vrf_id, int family, int type, int protocol,
                              const char* device) {
  const Privileged privileged;
  Descriptor opened;
  opened.number_ =
      vrf_socket(family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol, vrf_id, device);
  check(opened.number_);
  return opened;
}

Descriptor Descriptor::file(vrf_id_t vrf_id, const char* path) {
  const Privileged privileged;
  check(vrf_switch_to_netns(vrf_id));
  Descriptor opened;
  opened.number_ = open(path, O_RDONLY | O_CLOEXEC);
  const int cause = errno;
  vrf_switchback_to_initial();
  errno = cause;
  check(opened.number_);
  return opened;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

bool Descriptor::set_mark(std::uint32_t mark) const {
  const Privileged privileged;
  return setsockopt(number_, SOL_SOCKET, SO_MARK, &mark, sizeof mark) == 0;
}

void Descriptor::check(long result) {
  if (result < 0) {
    throw std::system_error(errno, std::generic_category());
  }
}

}  // namespace detour::frr
