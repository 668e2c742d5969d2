// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the model's configuration into the core's values, and prints it as commands.
#include <string_view>

#include "frr/reverse_metric/interface.hpp"
#include "frr/reverse_metric/model.hpp"

namespace detour::frr::reverse_metric {
namespace {

constexpr std::uint32_t kDefaultStepMs = 2000;

Request read_request(const lyd_node& node) {
  return {.metric = find_number(node, "./metric"),
          .te_metric = find_number(node, "./te-metric"),
          .exclude_te_metric = yang_dnode_get_bool(&node, "./exclude-te-metric"),
          .whole_lan = yang_dnode_get_bool(&node, "./whole-lan"),
          .allow_unreachable = yang_dnode_get_bool(&node, "./allow-unreachable"),
          .inbound_only = yang_dnode_get_bool(&node, "./inbound-only")};
}

std::optional<Request> find_request(const lyd_node& parent, const char* path) {
  const lyd_node* node = find_node(parent, path);
  return node != nullptr ? std::optional(read_request(*node)) : std::nullopt;
}

// The model numbers its enumerations as the core does.
void apply_interface(const lyd_node& node) {
  InterfaceConfig config;
  config.all_levels = find_request(node, "./all-levels");
  config.per_level = {{find_request(node, "./level-1"), find_request(node, "./level-2")}};
  if (find_node(node, "./receive") != nullptr) {
    config.receive = static_cast<ReceivePolicy>(yang_dnode_get_enum(&node, "./receive"));
  }
  config.encoding.dialect = static_cast<Dialect>(yang_dnode_get_enum(&node, "./dialect"));
  config.encoding.draft_type = find_number(node, "./tlv-type").value_or(wire::kDefaultDraftTlv);
  if (const auto seconds = find_number(node, "./on-link-up")) {
    config.on_link_up = std::chrono::seconds(*seconds);
  }
  config.ldp_sync = yang_dnode_get_bool(&node, "./ldp-sync");
  for (const lyd_node* neighbor : find_entries(node, "neighbor")) {
    const auto id = topology::parse_node_id(yang_dnode_get_string(neighbor, "./system-id"));
    config.neighbors[id.value()] = find_number(*neighbor, "./metric").value();
  }
  auto* circuit = static_cast<isis_circuit*>(nb_running_get_entry(&node, nullptr, true));
  Interface::of(*circuit).configure(std::move(config));
}

void apply_area(const lyd_node& node) {
  auto* area = static_cast<isis_area*>(nb_running_get_entry(&node, nullptr, true));
  AreaConfig config{.receive = yang_dnode_get_bool(&node, "./enable-receive"),
                    .link_overload_bit = find_number(node, "./link-overload-bit"),
                    .router_drain = find_node(node, "./router-drain") != nullptr};
  if (find_node(node, "./steps") != nullptr) {
    config.step_interval =
        std::chrono::milliseconds(find_number(node, "./steps/interval").value_or(kDefaultStepMs));
  }
  if (const auto seconds = find_number(node, "./router-drain/on-startup")) {
    config.router_drain_on_startup = std::chrono::seconds(*seconds);
  }
  Area::of(*area).configure(config);
}

int check_tlv_type(nb_cb_modify_args* args) {
  if (args->event == NB_EV_VALIDATE) {
    if (const auto objection = objection_to_tlv_type(yang_dnode_get_uint8(args->dnode, nullptr))) {
      strlcpy(args->errmsg, objection->c_str(), args->errmsg_len);
      return NB_ERR_VALIDATION;
    }
  }
  return NB_OK;
}

void show_request(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  const Request request = read_request(*node);
  vty_out(out, " isis reverse-metric");
  if (std::string_view(node->schema->name) != "all-levels") {
    vty_out(out, " %s", node->schema->name);
  }
  if (request.metric) {
    vty_out(out, " %u", *request.metric);
  }
  vty_out(out, "%s%s%s", request.whole_lan ? " whole-lan" : "",
          request.allow_unreachable ? " allow-unreachable" : "",
          request.inbound_only ? " inbound-only" : "");
  if (request.te_metric) {
    vty_out(out, " te-metric %u", *request.te_metric);
  }
  vty_out(out, "%s\n", request.exclude_te_metric ? " exclude-te-metric" : "");
}

// For a leaf that is named as its command is.
void show_interface_leaf(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, " isis reverse-metric %s %s\n", node->schema->name,
          yang_dnode_get_string(node, nullptr));
}

void show_dialect(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, " isis reverse-metric dialect %s", yang_dnode_get_string(node, nullptr));
  if (const auto type = find_number(*lyd_parent(node), "./tlv-type")) {
    vty_out(out, " tlv-type %u", *type);
  }
  vty_out(out, "\n");
}

const char* negation(const lyd_node* flag) {
  return yang_dnode_get_bool(flag, nullptr) ? "" : " no";
}

void show_ldp_sync(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, "%s isis reverse-metric ldp-sync\n", negation(node));
}

void show_neighbor(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, " isis reverse-metric neighbor %s %s\n", yang_dnode_get_string(node, "./system-id"),
          yang_dnode_get_string(node, "./metric"));
}

int compare_neighbors(const lyd_node* one, const lyd_node* other) {
  return strcmp(yang_dnode_get_string(one, "./system-id"),
                yang_dnode_get_string(other, "./system-id"));
}

void show_receive(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, "%s reverse-metric receive\n", negation(node));
}

void show_link_overload_bit(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, " reverse-metric link-overload-bit %s\n", yang_dnode_get_string(node, nullptr));
}

void show_steps(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, " reverse-metric steps");
  if (const auto interval = find_number(*node, "./interval")) {
    vty_out(out, " %u", *interval);
  }
  vty_out(out, "\n");
}

void show_router_drain(vty* out, const lyd_node* node, bool /*show_defaults*/) {
  vty_out(out, " reverse-metric router-drain");
  if (const auto seconds = find_number(*node, "./on-startup")) {
    vty_out(out, " on-startup %u", *seconds);
  }
  vty_out(out, "\n");
}

}  // namespace

std::optional<std::string> objection_to_tlv_type(std::uint8_t type) {
  if (isis_tlv_type_known(type)) {
    return "TLV type " + std::to_string(type) + " is in use by isisd: choose another";
  }
  return std::nullopt;
}

void add_configuration(YangModel& model) {
  const std::string interface =
      "/frr-interface:lib/interface/frr-isisd:isis/frr-isisd-reverse-metric:reverse-metric";
  model.container<apply_interface>(interface);
  for (const char* scope : {"/all-levels", "/level-1", "/level-2"}) {
    const std::string request = interface + scope;
    model.entry(request, show_request);
    for (const char* leaf : {"/metric", "/te-metric"}) {
      model.optional_leaf(request + leaf);
    }
    for (const char* leaf :
         {"/whole-lan", "/allow-unreachable", "/inbound-only", "/exclude-te-metric"}) {
      model.leaf(request + leaf);
    }
  }
  model.optional_leaf(interface + "/receive", show_interface_leaf);
  model.leaf(interface + "/dialect", show_dialect);
  model.optional_leaf(interface + "/tlv-type").modify = guarded<check_tlv_type, int{NB_ERR}>;
  model.optional_leaf(interface + "/on-link-up", show_interface_leaf);
  model.leaf(interface + "/ldp-sync", show_ldp_sync);
  model.entry(interface + "/neighbor", show_neighbor).cli_cmp = compare_neighbors;
  model.leaf(interface + "/neighbor/metric");

  const std::string area = "/frr-isisd:isis/instance/frr-isisd-reverse-metric:reverse-metric";
  model.container<apply_area>(area);
  model.leaf(area + "/enable-receive", show_receive);
  model.optional_leaf(area + "/link-overload-bit", show_link_overload_bit);
  model.entry(area + "/steps", show_steps);
  model.optional_leaf(area + "/steps/interval");
  model.entry(area + "/router-drain", show_router_drain);
  model.optional_leaf(area + "/router-drain/on-startup");
}

}  // namespace detour::frr::reverse_metric
