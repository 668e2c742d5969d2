// SPDX-License-Identifier: GPL-2.0-or-later
// Sockets and files of a VRF, which close with their owner.
#pragma once

#include <cstdint>
#include <utility>

#include "frr/frr.hpp"

namespace detour::frr {

class Descriptor {
 public:
  // These do not block, and throw std::system_error.
  static Descriptor socket(vrf_id_t vrf_id, int family, int type, int protocol,
                           const char* device = nullptr);
  static Descriptor file(vrf_id_t vrf_id, const char* path);

  Descriptor() = default;
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  explicit operator bool() const { return number_ >= 0; }
  [[nodiscard]] int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

  template <typename Value>
  void set_option(int level, int name, const Value& value) const {
    check(setsockopt(number_, level, name, &value, sizeof value));
  }

  // False if the kernel refuses. Before Linux 5.17, that takes a privilege which isisd lacks.
  [[nodiscard]] bool set_mark(std::uint32_t mark) const;

  // Throws std::system_error for a system call's failure.
  static void check(long result);

 private:
  int number_ = -1;
};

}  // namespace detour::frr
