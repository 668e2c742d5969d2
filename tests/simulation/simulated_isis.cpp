// SPDX-License-Identifier: GPL-2.0-or-later
// An LSP waits for lsp-gen-interval, and a new neighbour's database for the next CSNP.
#include "simulation/simulated_isis.hpp"

#include <algorithm>
#include <utility>

namespace detour::mrt::test {
namespace {

constexpr Duration kShortestLspDelay{100'000};

std::vector<Segment> segments_of(const Network& network) {
  std::vector<Segment> segments;
  std::map<NodeId, std::size_t> lans;
  for (const Link& link : network.links) {
    const bool on_lan = link.b.is_pseudonode();
    const std::size_t place =
        on_lan ? lans.try_emplace(link.b, segments.size()).first->second : segments.size();
    segments.resize(std::max(segments.size(), place + 1));
    Segment& segment = segments[place];
    segment.lan = on_lan;
    for (const auto& [end, metric] : {std::pair(link.a, link.a_to_b), {link.b, link.b_to_a}}) {
      if (!end.is_pseudonode() && segment.metrics.emplace(number_of(end), metric).second) {
        segment.members.push_back(number_of(end));
      }
    }
  }
  return segments;
}

NodeId pseudonode_of(int dis, int segment) {
  return lan(id_of(dis).system_id(), static_cast<std::uint8_t>(segment + 1));
}

}  // namespace

void EventQueue::run(Time limit) {
  while (!events_.empty() && events_.begin()->first <= limit) {
    const auto event = events_.extract(events_.begin());
    now_ = event.key();
    event.mapped()();
  }
  now_ = limit == Time::max() ? now_ : limit;
}

SimulatedIsis::SimulatedIsis(const Network& network, NoticeTimers timers, EventQueue& queue,
                             std::uint32_t seed, Listener listener)
    : timers_(timers),
      queue_(queue),
      random_(seed),
      listener_(std::move(listener)),
      segments_(segments_of(network)) {
  for (int segment = 0; std::cmp_less(segment, segments_.size()); ++segment) {
    for (const int member : segments_[segment].members) {
      routers_.resize(std::max(size(), member + 1));
      for (const int neighbor : segments_[segment].members) {
        if (neighbor != member) {
          routers_[member].adjacencies.emplace(segment, neighbor);
        }
      }
    }
  }
  std::map<NodeId, Lsp> database;
  for (int number = 0; number < size(); ++number) {
    database[id_of(number)] = build(number, id_of(number));
    for (const auto& [segment, entry] : routers_[number].advertised) {
      if (entry.first == pseudonode_of(number, segment)) {
        database[entry.first] = build(number, entry.first);
      }
    }
  }
  for (Router& one : routers_) {
    one.database = database;
  }
}

Duration SimulatedIsis::up_to(Duration limit) { return Duration(random_() % (limit.count() + 1)); }

bool SimulatedIsis::carries(int segment, int from, int to) const {
  const std::set<int>& unplugged = segments_[segment].unplugged;
  return is_alive(from) && is_alive(to) && !unplugged.contains(from) && !unplugged.contains(to);
}

std::set<int> SimulatedIsis::joined_to(int number, bool by_adjacencies) const {
  std::set<int> joined{number};
  for (std::vector<int> pending{number}; !pending.empty();) {
    const int from = pending.back();
    pending.pop_back();
    for (int segment = 0; std::cmp_less(segment, segments_.size()); ++segment) {
      for (const int to : segments_[segment].members) {
        if (segments_[segment].metrics.contains(from) && carries(segment, from, to) &&
            (!by_adjacencies || routers_[to].adjacencies.contains({segment, from})) &&
            joined.insert(to).second) {
          pending.push_back(to);
        }
      }
    }
  }
  return joined;
}

Tracker::Reading SimulatedIsis::read(int number) const {
  topology::Builder builder;
  for (const auto& [node, lsp] : routers_[number].database) {
    if (!lsp.purged) {
      builder.add_node({node, lsp.overloaded});
      for (const auto& [neighbor, metric] : lsp.entries) {
        builder.add_entry(neighbor, metric);
      }
    }
  }
  Tracker::Reading reading;
  reading.self = id_of(number);
  reading.topology = std::move(builder).build(&reading.one_way);
  return reading;
}

std::vector<mrt::Link> SimulatedIsis::links_of(int number) const {
  std::vector<mrt::Link> links;
  for (const auto& [segment, neighbor] : routers_[number].adjacencies) {
    mrt::Link& link = links.emplace_back(mrt::Link{{id_of(neighbor), segment}, {}, {}});
    if (const auto entry = routers_[number].advertised.find(segment);
        entry != routers_[number].advertised.end()) {
      link.lan = segments_[segment].lan ? entry->second.first : NodeId{};
      link.metric = entry->second.second;
    }
  }
  return links;
}

// Zero unless the router has a neighbour there.
NodeId SimulatedIsis::pseudonode_at(int number, int segment) const {
  const auto is_adjacent = [&](int other) {
    return routers_[number].adjacencies.contains({segment, other});
  };
  const std::vector<int>& members = segments_[segment].members;
  if (!segments_[segment].lan || std::none_of(members.begin(), members.end(), is_adjacent)) {
    return {};
  }
  const auto is_there = [&](int member) { return member == number || is_adjacent(member); };
  return pseudonode_of(*std::find_if(members.begin(), members.end(), is_there), segment);
}

SimulatedIsis::Lsp SimulatedIsis::build(int number, NodeId node) {
  Router& own = routers_[number];
  Lsp lsp{++sequence_};
  if (node.is_pseudonode()) {
    lsp.entries.emplace_back(id_of(number), 0);
    for (const auto& [segment, neighbor] : own.adjacencies) {
      if (pseudonode_at(number, segment) == node) {
        lsp.entries.emplace_back(id_of(neighbor), 0);
      }
    }
    lsp.purged = lsp.entries.size() == 1;
    return lsp;
  }
  own.advertised.clear();
  for (const auto& [segment, neighbor] : own.adjacencies) {
    own.advertised[segment] = {
        segments_[segment].lan ? pseudonode_at(number, segment) : id_of(neighbor),
        segments_[segment].metrics.at(number)};
  }
  for (const auto& [segment, entry] : own.advertised) {
    lsp.entries.push_back(entry);
  }
  lsp.overloaded = own.overloaded;
  return lsp;
}

void SimulatedIsis::regenerate(int number, NodeId node) {
  const Pacing unknown{queue_.now() - up_to(2 * timers_.lsp_gen_interval)};
  Pacing& pacing = routers_[number].pacing.try_emplace(node, unknown).first->second;
  if (std::exchange(pacing.pending, true)) {
    return;
  }
  queue_.at(std::max(queue_.now() + kShortestLspDelay, pacing.built + timers_.lsp_gen_interval),
            [this, number, node] {
              routers_[number].pacing[node] = {queue_.now()};
              if (is_alive(number)) {
                flood(number, node, build(number, node));
              }
            });
}

void SimulatedIsis::flood(int from, NodeId node, const Lsp& lsp) {
  receive(from, node, lsp);
  for (const int number : joined_to(from, true)) {
    queue_.at(queue_.now() + up_to(kFloodingTime),
              [this, number, node, lsp] { receive(number, node, lsp); });
  }
}

void SimulatedIsis::receive(int number, NodeId node, const Lsp& lsp) {
  Lsp& known = routers_[number].database.try_emplace(node, Lsp{.purged = true}).first->second;
  if (is_alive(number) && lsp.sequence > known.sequence) {
    const Lsp old = std::exchange(known, lsp);
    if (old.purged != lsp.purged || old.overloaded != lsp.overloaded ||
        old.entries != lsp.entries) {
      listener_.database_changed(number);
    }
    if (lsp.purged && node.router() == id_of(number) && !build(number, node).purged) {
      regenerate(number, node);  // Another member has purged it, but this one is still the DIS.
    }
  }
}

void SimulatedIsis::set_plugged(int segment, const std::vector<int>& members, bool plugged) {
  for (const int member : members) {
    if (plugged) {
      segments_[segment].unplugged.erase(member);
    } else {
      segments_[segment].unplugged.insert(member);
    }
  }
  notice_changes();
}

void SimulatedIsis::set_alive(int number, bool alive) {
  routers_[number] = {};
  routers_[number].alive = alive;
  if (alive) {
    routers_[number].pacing[id_of(number)] = {queue_.now()};
    receive(number, id_of(number), build(number, id_of(number)));
  }
  notice_changes();
}

void SimulatedIsis::set_overloaded(int number, bool overloaded) {
  routers_[number].overloaded = overloaded;
  regenerate(number, id_of(number));
}

void SimulatedIsis::set_metric(int segment, int number, topology::Metric metric) {
  segments_[segment].metrics[number] = metric;
  regenerate(number, id_of(number));
}

// A segment's new adjacencies come up together, within a hello interval.
void SimulatedIsis::notice_changes() {
  for (int segment = 0; std::cmp_less(segment, segments_.size()); ++segment) {
    const Duration greeting = up_to(Duration(timers_.hold_time) / 10);
    for (const int number : segments_[segment].members) {
      for (const int neighbor : segments_[segment].members) {
        const bool works = carries(segment, number, neighbor);
        if (number != neighbor &&
            works != routers_[number].adjacencies.contains({segment, neighbor})) {
          const Duration silence = random_() % 3 == 0 ? Duration() : up_to(timers_.hold_time);
          queue_.at(queue_.now() + (works ? greeting : silence),
                    [=, this] { review_adjacency(segment, number, neighbor); });
        }
      }
    }
  }
}

void SimulatedIsis::review_adjacency(int segment, int number, int neighbor) {
  auto& adjacencies = routers_[number].adjacencies;
  const NodeId old_pseudonode = pseudonode_at(number, segment);
  if (carries(segment, number, neighbor) ? !adjacencies.emplace(segment, neighbor).second
                                         : adjacencies.erase({segment, neighbor}) == 0) {
    return;
  }
  listener_.adjacency_changed(number);
  regenerate(number, id_of(number));
  queue_.at(queue_.now() + up_to(timers_.csnp_interval),
            [=, this] { synchronize(segment, number, neighbor); });

  const NodeId own = pseudonode_of(number, segment);
  const NodeId pseudonode = pseudonode_at(number, segment);
  if (pseudonode == own) {
    regenerate(number, own);
  }
  // A DIS that resigns purges its pseudonode, and a new one may purge its predecessor's.
  if (old_pseudonode != pseudonode && old_pseudonode != NodeId{} &&
      (old_pseudonode == own || (pseudonode == own && random_() % 2 == 0))) {
    flood(number, old_pseudonode, {.sequence = ++sequence_, .purged = true});
  }
}

void SimulatedIsis::synchronize(int segment, int number, int neighbor) {
  if (!carries(segment, number, neighbor)) {
    return;
  }
  for (const auto& [node, lsp] : routers_[neighbor].database) {
    const auto known = routers_[number].database.find(node);
    if (known == routers_[number].database.end() || known->second.sequence < lsp.sequence) {
      flood(number, node, lsp);
    }
  }
}

}  // namespace detour::mrt::test
