// SPDX-License-Identifier: GPL-2.0-or-later
// A failure lasts until its last route has another next hop, or its neighbour is back.
#include "fast_reroute/history.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <utility>

namespace detour::fast_reroute {

const char* name_of(FailureCause cause) {
  constexpr std::array kNames = {"carrier", "bfd", "adjacency"};
  return kNames.at(static_cast<std::size_t>(cause));
}

std::string date_of(const Failure& failure) {
  const auto seconds = std::chrono::floor<std::chrono::seconds>(failure.date);
  const std::time_t whole = std::chrono::system_clock::to_time_t(seconds);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%T.", gmtime_r(&whole, &parts));
  const auto fraction = std::chrono::floor<std::chrono::milliseconds>(failure.date - seconds);
  return text.data() + std::to_string(1000 + fraction.count()).substr(1) + "Z";
}

void History::begin(Failure failure) {
  if (std::none_of(failures_.begin(), failures_.end(),
                   [&](const Failure& one) { return !one.ended && one.link == failure.link; })) {
    failures_.push_back(std::move(failure));
  }
}

std::vector<Failure> History::note(const std::map<LinkId, Casualties>& casualties, Time now) {
  std::vector<Failure> over;
  for (Failure& failure : failures_) {
    if (failure.ended) {
      continue;
    }
    const auto found = casualties.find(failure.link);
    const Casualties news = found != casualties.end() ? found->second : Casualties{};
    failure.prefixes += news.newly_affected;
    failure.unrepaired = std::min(failure.prefixes, failure.unrepaired + news.newly_unrepaired);
    if (!news.is_in_use && failure.prefixes > 0) {
      failure.ended = now;
      over.push_back(failure);
    }
  }
  std::erase_if(failures_, [](const Failure& one) { return one.prefixes == 0; });
  while (failures_.size() > kKept) {
    failures_.pop_front();
  }
  return over;
}

}  // namespace detour::fast_reroute
