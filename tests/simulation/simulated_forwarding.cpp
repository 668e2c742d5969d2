// SPDX-License-Identifier: GPL-2.0-or-later
// Stands where isisd's glue does: it runs the timers, and hands the core what it asks for.
#include "simulation/simulated_forwarding.hpp"

#include <algorithm>
#include <utility>

#include "core/mrt/island/lsp_content.hpp"

namespace detour::mrt::test {
namespace {

constexpr std::chrono::milliseconds kConvergenceTime{1000};

Advertisements advertise(int routers, NodeId root, std::uint8_t notice) {
  AdvertisementsReader reader({});
  for (int number = 0; number < routers; ++number) {
    const std::uint8_t priority = id_of(number) == root ? 1 : 2;
    reader.add_fragment(
        id_of(number), 0,
        LspContent()
            .m_bit()
            .profile({0, kIpForwardingProfile, priority})
            .convergence({0, 10, notice})
            .address({0, kIpForwardingProfile, Colour::kRed, {false, {10, 0, 0, 1}}})
            .view());
  }
  return std::move(reader).finish();
}

}  // namespace

SimulatedForwarding::SimulatedForwarding(const Network& network, NoticeTimers timers, bool patient,
                                         std::uint32_t seed)
    : isis_(network, timers, queue_, seed,
            {[this](int number) { note_change(number); },
             [this](int number) { update_paths(number); }}),
      advertisements_(advertise(isis_.size(), network.root, patient ? notice_code(timers) : 0)),
      routers_(isis_.size()) {
  for (int number = 0; number < isis_.size(); ++number) {
    note_change(number);
  }
  queue_.run(queue_.now() + std::chrono::minutes(10));
}

SimulatedForwarding::Pairs SimulatedForwarding::joined_pairs() const {
  Pairs pairs;
  for (int source = 0; source < isis_.size(); ++source) {
    for (const int sink : isis_.joined_to(source)) {
      if (sink != source) {
        pairs.emplace(source, sink);
      }
    }
  }
  return pairs;
}

void SimulatedForwarding::set_alive(int number, bool alive) {
  routers_[number] = {};
  isis_.set_alive(number, alive);
}

void SimulatedForwarding::demand(Pairs pairs, int colours) {
  demanded_ = std::move(pairs);
  colours_ = colours;
  judge();
}

void SimulatedForwarding::note_change(int number) {
  const auto delay = routers_[number].tracker.note_change(queue_.now(), kConvergenceTime);
  queue_.at(queue_.now() + delay, [this, number] { end_hold(number); });
}

void SimulatedForwarding::end_hold(int number) {
  Router& own = routers_[number];
  const auto remaining = [&] { return own.tracker.hold().remaining(queue_.now()); };
  if (remaining() != std::chrono::milliseconds::zero()) {
    return;  // The timer has been started again since.
  }
  if (own.tracker.end_hold(queue_.now(), isis_.read(number), advertisements_) ==
      Tracker::Outcome::kChanged) {
    own.trees = own.tracker.graph().root == topology::kNoNode
                    ? nullptr
                    : std::make_shared<const Trees>(own.tracker.topology(), own.tracker.graph(),
                                                    own.tracker.self());
    own.bindings = own.trees ? LinkBindings(*own.trees) : LinkBindings();
  }
  if (const auto delay = remaining()) {
    queue_.at(queue_.now() + *delay, [this, number] { end_hold(number); });
  }
  update_paths(number);
}

void SimulatedForwarding::update_paths(int number) {
  Router& own = routers_[number];
  const Hold::State& hold = own.tracker.hold().state();
  own.bindings.update(isis_.links_of(number), hold.running);
  own.paths.update({own.trees, own.bindings, {.patient = own.tracker.is_patient()}, hold},
                   queue_.now());
  if (const auto turn = own.paths.next_turn()) {
    queue_.at(*turn, [this, number, turn] {
      if (routers_[number].paths.next_turn() == turn) {
        update_paths(number);
      }
    });
  }
  Table table(routers_.size());
  for (int sink = 0; sink < isis_.size(); ++sink) {
    for (const Colour colour : kColours) {
      for (const mrt::Link* link : own.paths.links_to(id_of(sink), colour)) {
        table[sink][colour].push_back(link->id);
      }
    }
  }
  if (std::exchange(own.table, table) != table) {
    judge();
  }
}

// The routers from which every equal-cost path arrives. One on a loop never gets there.
std::vector<bool> SimulatedForwarding::delivering(int destination, Colour colour) const {
  std::vector<bool> delivers(routers_.size());
  delivers[destination] = true;
  for (bool grown = true; std::exchange(grown, false);) {
    for (int number = 0; number < isis_.size(); ++number) {
      if (delivers[number] || routers_[number].table.empty()) {
        continue;
      }
      const std::vector<LinkId>& links = routers_[number].table[destination][colour];
      delivers[number] =
          !links.empty() && std::all_of(links.begin(), links.end(), [&](LinkId link) {
            return delivers[number_of(link.neighbor)] &&
                   isis_.carries(link.interface, number, number_of(link.neighbor));
          });
      grown = grown || delivers[number];
    }
  }
  return delivers;
}

void SimulatedForwarding::judge() {
  for (int sink = 0; sink < isis_.size() && fault_.empty() && !demanded_.empty(); ++sink) {
    const std::vector<bool> red = delivering(sink, Colour::kRed);
    const std::vector<bool> blue = delivering(sink, Colour::kBlue);
    for (int source = 0; source < isis_.size(); ++source) {
      const int colours = (red[source] ? 1 : 0) + (blue[source] ? 1 : 0);
      if (colours < colours_ && demanded_.contains({source, sink})) {
        fault_ = std::to_string(colours) + " colours of " + std::to_string(colours_) + " from " +
                 std::to_string(source) + " to " + std::to_string(sink);
      }
    }
  }
}

}  // namespace detour::mrt::test
