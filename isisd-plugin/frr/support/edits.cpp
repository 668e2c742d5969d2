// SPDX-License-Identifier: GPL-2.0-or-later
// Passes a command's changes to FRR's northbound.
//
// An interface's settings need the container that `ip router isis` creates. In a file that line
// may come later, or never; and FRR commits a file's lines together, so an edit without the
// container would have them all refused. Such edits wait until the interface's block shows which.
#include "frr/support/edits.hpp"

#include <algorithm>
#include <utility>

#include "frr/support/guard.hpp"

// libfrr exports this hook, but declares it in no header.
extern "C" {
DECLARE_KOOH(cmd_execute_done, (struct vty * vty, const char* line), (vty, line));
}

namespace detour::frr {
namespace {

constexpr const char* kNotEnabled =
    "% IS-IS is not enabled on this interface: configure \"ip router isis\" first";

struct Waiting {
  const vty* session = nullptr;  // Only compared: the session may have closed.
  std::string interface;
  std::vector<std::vector<Edit>> commands;
};
Waiting waiting;

const char* current_path(const vty& out) {
  return out.xpath_index > 0 ? out.xpath[out.xpath_index - 1] : "";
}

bool lacks_isis(const vty& out) {
  return out.node == INTERFACE_NODE && candidate_node(out, "./frr-isisd:isis") == nullptr;
}

int apply_now(vty& out, const std::vector<Edit>& edits) {
  // FRR empties the queue before each command, not after each commit.
  out.num_cfg_changes = 0;
  for (const Edit& edit : edits) {
    nb_cli_enqueue_change(&out, edit.path.c_str(), edit.operation,
                          edit.value ? edit.value->c_str() : nullptr);
  }
  return nb_cli_apply_changes(&out, nullptr);
}

void after_any_command(vty* out, const char* /*line*/) {
  if (waiting.session != out) {
    return;
  }
  if (out->node != INTERFACE_NODE || waiting.interface != current_path(*out) ||
      !out->pending_allowed) {
    const Waiting dropped = std::exchange(waiting, {});
    vty_out(out, "%% IS-IS is not enabled on %s, so its %zu detour lines were refused\n",
            dropped.interface.c_str(), dropped.commands.size());
  } else if (!lacks_isis(*out)) {
    for (const auto& edits : std::exchange(waiting, {}).commands) {
      apply_now(*out, edits);
    }
  }
}

}  // namespace

const lyd_node* candidate_node(const vty& out, const std::string& path) {
  const std::string absolute = current_path(out) + path.substr(1);
  return yang_dnode_get(out.candidate_config->dnode, absolute.c_str());
}

int apply_edits(vty& out, const std::vector<Edit>& edits) {
  if (!lacks_isis(out)) {
    return apply_now(out, edits);
  }
  const bool only_removes = std::all_of(
      edits.begin(), edits.end(), [](const Edit& edit) { return edit.operation == NB_OP_DESTROY; });
  if (only_removes && waiting.session != &out) {
    return CMD_SUCCESS;
  }
  if (!out.pending_allowed) {
    vty_out(&out, "%s\n", kNotEnabled);
    return CMD_WARNING_CONFIG_FAILED;
  }
  if (waiting.session != &out) {
    waiting = {&out, current_path(out), {}};
  }
  waiting.commands.push_back(edits);
  return CMD_SUCCESS;
}

void start_edits() { hook_register(cmd_execute_done, guarded<after_any_command>); }

}  // namespace detour::frr
