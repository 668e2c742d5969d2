// SPDX-License-Identifier: GPL-2.0-or-later
// Prints MRT items for `show isis mrt routers` and `show isis database detail`.
#include "frr/mrt/island/show_advertisement.hpp"

#include <string>

#include "frr/lsdb/reader.hpp"
#include "frr/mrt/island/area.hpp"
#include "mrt/island/colour.hpp"
#include "mrt/island/names.hpp"

namespace detour::frr::mrt {

void print_advertisement(vty& out, const char* lead, const Advertisement& advertisement) {
  for (const std::uint16_t mt_id : advertisement.topologies) {
    vty_out(&out, "%sCapable: %s\n", lead, isis_mtid2str(mt_id));
  }
  for (const wire::MrtProfile& item : advertisement.profiles) {
    vty_out(&out, "%sProfile: %d (Priority: %d, Red MT-ID: %d, Blue MT-ID: %d) %s\n", lead,
            item.profile, item.priority, item.red_mt_id, item.blue_mt_id,
            isis_mtid2str(item.topology));
  }
  for (const wire::IneligibleLink& item : advertisement.ineligible_links) {
    vty_out(&out, "%sIneligible Link: %s (Metric: %s) %s\n", lead,
            to_string(topology::NodeId{item.neighbor}).c_str(),
            item.metric ? std::to_string(*item.metric).c_str() : "any",
            isis_mtid2str(item.topology));
  }
  for (const wire::ConvergenceTime& item : advertisement.convergence_times) {
    vty_out(&out, "%sConvergence Time: %d ms %s\n", lead, item.milliseconds,
            isis_mtid2str(item.topology));
  }
  for (const wire::ColourAddress& item : advertisement.addresses) {
    vty_out(&out, "%sAddress: %s (Profile: %d, Colour: %s) %s\n", lead,
            to_string(item.address).c_str(), item.profile, to_string(item.colour),
            isis_mtid2str(item.topology));
  }
  for (const wire::TunnelEnd& item : advertisement.tunnels) {
    vty_out(&out, "%sTunnel:%s%s (Profile: %d) %s%s\n", lead, item.ipv4 ? " IPv4" : "",
            item.ipv6 ? " IPv6" : "", item.profile, isis_mtid2str(item.topology),
            item.takes_turns ? "" : ", delays no route");
  }
  for (const wire::GivenUp& item : advertisement.given_up) {
    vty_out(&out, "%sNo repair: IPv%d to %s\n", lead, item.ipv6 ? 6 : 4,
            item.system_id == wire::GivenUp::kEveryRouter
                ? "any router"
                : to_string(topology::NodeId::of_system(item.system_id)).c_str());
  }
  for (const Ignored& item : advertisement.ignored) {
    vty_out(&out, "%sIgnored: %s sub-TLV, %s\n", lead, name_of(sub_tlv_of(item)),
            explain(item).c_str());
  }
}

void add_advertisement(Json object, const Advertisement& advertisement) {
  const Json topologies = object.new_array("mBitTopologies");
  for (const std::uint16_t mt_id : advertisement.topologies) {
    topologies.append_number(mt_id);
  }
  const Json profiles = object.new_array("profiles");
  for (const wire::MrtProfile& item : advertisement.profiles) {
    profiles.append_object()
        .number("topology", item.topology)
        .number("profile", item.profile)
        .number("priority", item.priority)
        .number("redMtId", item.red_mt_id)
        .number("blueMtId", item.blue_mt_id);
  }
  const Json links = object.new_array("ineligibleLinks");
  for (const wire::IneligibleLink& item : advertisement.ineligible_links) {
    const Json link = links.append_object()
                          .number("topology", item.topology)
                          .text("neighbor", to_string(topology::NodeId{item.neighbor}));
    if (item.metric) {
      link.number("metric", *item.metric);
    }
  }
  const Json times = object.new_array("convergence");
  for (const wire::ConvergenceTime& item : advertisement.convergence_times) {
    times.append_object()
        .number("topology", item.topology)
        .number("milliseconds", item.milliseconds);
  }
  const Json addresses = object.new_array("addresses");
  for (const wire::ColourAddress& item : advertisement.addresses) {
    addresses.append_object()
        .number("topology", item.topology)
        .number("profile", item.profile)
        .text("colour", to_string(item.colour))
        .text("address", to_string(item.address));
  }
  const Json tunnels = object.new_array("tunnels");
  for (const wire::TunnelEnd& item : advertisement.tunnels) {
    tunnels.append_object()
        .number("topology", item.topology)
        .number("profile", item.profile)
        .flag("ipv4", item.ipv4)
        .flag("ipv6", item.ipv6)
        .flag("delaysRoutes", item.takes_turns);
  }
  const Json ignored = object.new_array("ignored");
  for (const Ignored& item : advertisement.ignored) {
    ignored.append_object().text("subTlv", name_of(sub_tlv_of(item))).text("reason", explain(item));
  }
}

void print_in_lsp(isis_lsp* lsp, vty* out, json_object* json) {
  std::vector<std::uint16_t> topologies;
  wire::MrtCapabilities items;
  wire::decode_mrt_tlvs(flooded_tlvs(*lsp), code_points_of(*lsp->area),
                        LSP_FRAGMENT(lsp->hdr.lsp_id) == 0, topologies, items);
  if (json != nullptr) {
    json_object_object_del(json, "mrt");  // isisd may use one object for every LSP.
  }
  if (topologies.empty() && items.empty()) {
    return;
  }
  const std::vector<Ignored> ignored(items.rejects.begin(), items.rejects.end());
  const Advertisement fragment{.router = {},
                               .topologies = topologies,
                               .profiles = items.profiles,
                               .ineligible_links = items.ineligible_links,
                               .convergence_times = items.convergence_times,
                               .addresses = items.addresses,
                               .tunnels = items.tunnels,
                               .given_up = items.given_up,
                               .ignored = ignored};
  if (json != nullptr) {
    add_advertisement(Json(json).new_object("mrt"), fragment);
  } else {
    print_advertisement(*out, "  MRT ", fragment);
  }
}

}  // namespace detour::frr::mrt
