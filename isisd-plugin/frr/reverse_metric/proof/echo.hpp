// SPDX-License-Identifier: GPL-2.0-or-later
// Pings a neighbour's loopback address, to learn what one topology's LSPs cannot show: whether the
// way round carries an address family.
#pragma once

#include <cstdint>
#include <optional>

#include "common/clock.hpp"
#include "frr/support/descriptor.hpp"
#include "topology/prefix.hpp"

namespace detour::frr::reverse_metric {

class Echo {
 public:
  enum class Outcome : std::uint8_t { kPending, kSilent, kCameRound, kCameOverLink };

  struct Ends {
    topology::Prefix own;
    topology::Prefix neighbor;

    friend bool operator==(const Ends&, const Ends&) = default;
  };

  // Throws std::system_error.
  Echo(const interface& link, const Ends& ends);

  [[nodiscard]] const Ends& ends() const { return ends_; }
  // Reads the answers, and sends the next request if it is due.
  Outcome advance(Time now);

 private:
  void send_request();
  void read_answers(Time now);

  Ends ends_;
  ifindex_t link_;
  Descriptor socket_;
  std::uint16_t identifier_;
  Time started_;
  Time next_request_;
  std::optional<Time> answered_;
  bool came_round_ = false;
};

}  // namespace detour::frr::reverse_metric
