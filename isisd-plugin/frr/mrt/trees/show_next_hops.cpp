// SPDX-License-Identifier: GPL-2.0-or-later
// `show isis mrt next-hops` and `show isis mrt prefixes`.
#include <algorithm>
#include <cstring>
#include <memory>
#include <unordered_map>

#include "frr/lsdb/reader.hpp"
#include "frr/mrt/trees/next_hop_format.hpp"
#include "frr/support/prefixes.hpp"
#include "mrt/trees/proxy_nodes.hpp"

namespace detour::frr::mrt {
namespace {

using topology::NodeIndex;

// The bytes of output that isisd can make in about half a second. Composing a byte costs as much
// as repeating several, and finding a prefix's answer as much as printing it.
constexpr std::size_t kOutputBudget = 100'000'000;
constexpr std::size_t kComposingCost = 8;
constexpr std::size_t kCostPerPrefix = 200;

// Most destinations have the same answer as some other, so each answer is composed once and kept
// as finished text. A tree of json-c objects for each would take seconds and gigabytes.
class Listing {
 public:
  Listing(const IslandReport& report, const NextHops& answers, const char* json_key,
          const char* first_column, const char* how_to_narrow)
      : report_(report), format_(report, answers), how_to_narrow_(how_to_narrow) {
    if (report.json != nullptr) {
      entries_ = report.json->new_object(json_key).node();
    } else {
      report.text += NextHopFormat::heading(first_column);
    }
  }

  // One part of an answer: whole rows, or the members of a JSON object without its braces.
  template <typename Rows, typename Describe>
  std::string compose(Rows rows, Describe describe) {
    std::string text;
    if (entries_ == nullptr) {
      text = rows();
    } else {
      const JsonDocument object;
      describe(object);
      const std::string_view braced = object.compact();
      text = braced.substr(1, braced.size() - 2);
    }
    charge(text.size() * kComposingCost);
    return text;
  }

  // `compose_more` gives what follows the next hops. It is called once for each `variant` of them.
  template <typename ComposeMore>
  void add(const std::string& name, std::uint32_t destination, std::uint64_t variant,
           ComposeMore compose_more) {
    Composed& hops = composed_for(destination);
    Answer& answer = hops.answers[variant];
    if (answer == nullptr) {
      answer = finish(hops.text, compose_more());
    }
    charge(name.size() + static_cast<std::size_t>(json_object_get_string_len(answer.get())));
    if (entries_ != nullptr) {
      json_object_object_add_ex(entries_, name.c_str(), json_object_get(answer.get()),
                                JSON_C_OBJECT_ADD_KEY_IS_NEW);
    } else {
      report_.text += NextHopFormat::cell(name);
      report_.text += json_object_get_string(answer.get());
    }
  }

  void charge(std::size_t bytes) const {
    report_.cost += bytes;
    if (report_.cost > kOutputBudget) {
      throw Refusal(std::string("So much output would delay isisd's hellos: ") + how_to_narrow_);
    }
  }

 private:
  struct Release {
    void operator()(json_object* value) const { json_object_put(value); }
  };
  using Answer = std::unique_ptr<json_object, Release>;

  struct Composed {
    std::string text;
    std::unordered_map<std::uint64_t, Answer> answers;
  };

  Composed& composed_for(std::uint32_t destination) {
    const auto [known, is_new] = answers_.try_emplace(format_.key(destination));
    if (is_new) {
      known->second.text =
          compose([&] { return format_.rows(destination); },
                  [&](const Json& object) { format_.describe(object, destination); });
    }
    return known->second;
  }

  [[nodiscard]] Answer finish(const std::string& hops, const std::string& more) const {
    const std::string text =
        entries_ == nullptr ? hops + more : "{" + hops + (more.empty() ? "" : ",") + more + "}";
    return Answer(new_verbatim(text.c_str()));
  }

  const IslandReport& report_;
  NextHopFormat format_;
  const char* how_to_narrow_;
  json_object* entries_ = nullptr;
  std::unordered_map<std::string, Composed> answers_;
};

void report_next_hops(const IslandReport& report) {
  std::optional<NextHops> computed;
  const NextHops& answers = report.from == report.trees.source()
                                ? report.trees.next_hops()
                                : computed.emplace(report.trees.next_hops_from(report.from));
  Listing listing(report, answers, "destinations", "Destination", "name one router with \"to\"");
  for (const NodeIndex node : report.trees.topology().node_indexes()) {
    if (!answers.hops(node, Colour::kRed).empty() &&
        (report.to == topology::kNoNode || report.to == node)) {
      listing.add(report.json != nullptr ? report.id(node) : report.name(node), node, 0,
                  [] { return std::string(); });
    }
  }
}

std::string attachments_text(const IslandReport& report, const ProxyNode& proxy,
                             topology::Metric least_metric) {
  std::string text = "  ";
  for (const Colour colour : kColours) {
    const Attachment& end = proxy.attachment(colour);
    if (!end.exists()) {
      return "  no router of the island has a loop-free path to it\n";
    }
    text += to_string(colour) + (" ends at " + report.name(end.router));
    if (end.island_neighbor != topology::kNoNode) {
      text += ", then " + report.name(end.island_neighbor);
    }
    text += " (cost " + std::to_string(end.cost + least_metric);
    text += colour == Colour::kRed ? "); " : ")\n";
  }
  return text;
}

void describe_attachments(const IslandReport& report, const Json& object, const ProxyNode& proxy,
                          topology::Metric least_metric) {
  const Json attachments = object.new_object("attachments");
  for (const Colour colour : kColours) {
    if (const Attachment& end = proxy.attachment(colour); end.exists()) {
      const Json entry = attachments.new_object(to_string(colour))
                             .text("router", report.id(end.router))
                             .number("cost", static_cast<std::int64_t>(end.cost + least_metric));
      if (end.island_neighbor != topology::kNoNode) {
        entry.text("islandNeighbor", report.id(end.island_neighbor));
      }
    }
  }
}

void report_prefixes(const IslandReport& report, const PrefixFilter& filter) {
  std::vector<topology::AdvertisedPrefix> advertised =
      read_prefixes(report.island.area(), report.island.level(), report.island.key().topology);
  std::erase_if(advertised,
                [&](const auto& one) { return !filter.passes(frr_prefix(one.prefix)); });
  const PrefixNextHops prefixes(
      report.trees, report.from, std::move(advertised),
      router_ids_of(report.trees.topology(), report.island.advertisements()));
  Listing listing(report, prefixes.next_hops(), "prefixes", "Prefix",
                  "name a prefix to look within");
  listing.charge(prefixes.entries().size() * kCostPerPrefix);
  for (const PrefixNextHops::Entry& entry : prefixes.entries()) {
    const ProxyNode& proxy = prefixes.proxies()[entry.proxy];
    const std::uint64_t variant = (std::uint64_t{entry.proxy} << 32U) | entry.least_metric;
    listing.add(to_string(entry.prefix), entry.proxy, variant, [&] {
      return listing.compose([&] { return attachments_text(report, proxy, entry.least_metric); },
                             [&](const Json& object) {
                               describe_attachments(report, object, proxy, entry.least_metric);
                             });
    });
  }
}

}  // namespace

}  // namespace detour::frr::mrt

namespace detour::frr::commands {

using namespace mrt;

int show_mrt_next_hops(Command& command) { return report_islands(command, report_next_hops); }

int show_mrt_prefixes(Command& command) {
  const std::optional<PrefixFilter> filter = PrefixFilter::parse(command.text("within"));
  if (!filter) {
    return command.refuse(*command.text("within") + " is not a prefix");
  }
  return report_islands(command,
                        [&](const IslandReport& report) { report_prefixes(report, *filter); });
}

}  // namespace detour::frr::commands
