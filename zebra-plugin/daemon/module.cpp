// SPDX-License-Identifier: GPL-2.0-or-later
// Where the zebra module starts, and every hook that it uses.
#include <memory>

#include "daemon/kernel.hpp"
#include "daemon/standbys.hpp"
#include "daemon/tunnels.hpp"
#include "frr/support/guard.hpp"
#include "frr/support/opaque.hpp"

namespace detour::frr {

detour_event_loop* event_loop() { return detour_zebra_loop(); }

void log_failure(const char* what) noexcept { flog_err(EC_DETOUR_INTERNAL, "detour: %s", what); }

}  // namespace detour::frr

namespace detour::standby {
namespace {

using frr::guarded;

struct State {
  Standbys standbys;
  Tunnels tunnels{[this](vrf_id_t vrf_id, int sink) { standbys.note_sink(vrf_id, sink); }};
};

// Null until zebra has its sockets, and once it is stopping.
State*& state() {
  static State* one = nullptr;
  return one;
}

int clear_namespace(ns* space, void* /*in*/, void** /*out*/) {
  remove_all_ours(space->ns_id);
  return NS_WALK_CONTINUE;
}

void clear_kernel() { ns_walk_func(guarded<clear_namespace, NS_WALK_CONTINUE>, nullptr, nullptr); }

void finish_starting(detour_event_loop* /*loop*/) {
  detour_register_error_codes();
  clear_kernel();
  state() = new State();
}

void stop() {
  delete std::exchange(state(), nullptr);
  clear_kernel();
}

int is_our_protocol(std::uint8_t protocol) {
  return static_cast<int>(protocol == wire::kStandbyProtocol);
}

void prefix_processed(route_node* node) { state()->standbys.follow(*node); }

void prefix_freed(route_node* node) { state()->standbys.forget(*node); }

void interface_changed(interface* changed) {
  state()->standbys.note_interface(*changed);
  state()->tunnels.note_interface(*changed);
}

void message_received(zserv* client, stream* packet) {
  zapi_opaque_msg header{};
  if (zclient_opaque_decode(packet, &header) != 0) {
    return;
  }
  using Type = wire::ZebraMessageType;
  if (const auto lost = frr::read_message(Type::kLostNeighbors, header.type, *packet)) {
    state()->standbys.note_lost_neighbors(*client, *lost);
  } else if (const auto wanted = frr::read_message(Type::kWantedTunnels, header.type, *packet)) {
    state()->standbys.reports().subscribe(*client, wanted->vrf, !wanted->items.empty());
    state()->tunnels.want(*client, *wanted);
  }
}

void client_closed(zserv* client) {
  state()->standbys.forget_client(*client);
  state()->tunnels.forget_client(*client);
}

template <auto Function, typename... Args>
int while_running(Args... args) noexcept {
  return state() != nullptr ? guarded<Function>(args...) : 0;
}

void start() {
  hook_register(frr_late_init, guarded<finish_starting>);
  hook_register(frr_early_fini, guarded<stop>);
  const detour_hooks hooks{.ignore_kernel_protocol = is_our_protocol,
                           .prefix_processed = while_running<prefix_processed>,
                           .prefix_freed = while_running<prefix_freed>,
                           .interface_changed = while_running<interface_changed>,
                           .message_received = while_running<message_received>,
                           .client_closed = while_running<client_closed>};
  detour_register_hooks(&hooks);
}

}  // namespace
}  // namespace detour::standby

// The loader calls this once it has found zebra suitable. Gives 0 on success.
extern "C" int detour_module_start() { return detour::frr::guarded<detour::standby::start, 1>(); }
