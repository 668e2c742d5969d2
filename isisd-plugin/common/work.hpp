// SPDX-License-Identifier: GPL-2.0-or-later
// A long computation as a queue of short pieces, so that an event loop can run between them.
#pragma once

#include <cstddef>
#include <functional>
#include <list>
#include <utility>

namespace detour {

// What a piece adds runs before the pieces that were waiting, as a called function would.
class Work {
 public:
  void then(std::function<void()> piece) { added_.push_back(std::move(piece)); }

  // Runs `piece` until it gives true.
  void until(std::function<bool()> piece) {
    then([this, piece = std::move(piece)]() mutable {
      if (!piece()) {
        until(std::move(piece));
      }
    });
  }

  void for_each(std::size_t count, std::function<void(std::size_t)> piece) {
    until([count, piece = std::move(piece), next = std::size_t{0}]() mutable {
      if (next < count) {
        piece(next++);
      }
      return next == count;
    });
  }

  [[nodiscard]] bool done() const { return waiting_.empty() && added_.empty(); }

  // Runs one piece. True if none is left.
  bool advance() {
    waiting_.splice(waiting_.begin(), added_);
    if (!waiting_.empty()) {
      const std::function<void()> piece = std::move(waiting_.front());
      waiting_.pop_front();
      piece();
    }
    return done();
  }

  void cancel() {
    waiting_.clear();
    added_.clear();
  }

 private:
  std::list<std::function<void()>> waiting_;
  std::list<std::function<void()>> added_;
};

}  // namespace detour
