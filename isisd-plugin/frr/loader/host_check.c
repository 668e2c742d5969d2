// SPDX-License-Identifier: GPL-2.0-or-later
// Decides whether the running daemon is one that its module can work in.
#include "frr/loader/host_check.h"

#include <stdio.h>
#include <string.h>

// The patches that export a symbol. isisd's last follows the other SPF fixes in the series.
static const struct {
  const char* daemon;
  const char* symbol;
  const char* patch;
} required[] = {
    {"isisd", "frr_yang_module_add", "module YANG models"},
    {"isisd", "_hook_isis_hello_send_hook", "hello hooks"},
    {"isisd", "_hook_isis_lsp_build_hook", "LSP hooks"},
    {"isisd", "_hook_isis_lsp_change_hook", "event hooks"},
    {"isisd", "lsp_regenerate_now", "LSP and SPF timing"},
    {"isisd", "_hook_isis_zebra_route_hook", "route hooks"},
    {"isisd", "cli_show_isis_spf_exclude_max_metric", "SPF fixes"},
    {"zebra", "_hook_rib_processed", "zebra hooks"},
};

bool detour_host_suits(const struct detour_host* host, const char* built_for, char* refusal,
                       size_t size) {
  if (strcmp(host->version, built_for) != 0) {
    snprintf(refusal, size, "this module was built for FRR %s, but this %s is FRR %s.", built_for,
             host->daemon, host->version);
    return false;
  }

  char missing[256] = "";
  size_t used = 0;
  for (size_t i = 0; i < sizeof(required) / sizeof(required[0]); i++) {
    if (strcmp(required[i].daemon, host->daemon) == 0 && !host->has_symbol(required[i].symbol)) {
      used += (size_t)snprintf(missing + used, sizeof(missing) - used, "%s%s", used ? ", " : "",
                               required[i].patch);
    }
  }
  if (used > 0) {
    snprintf(refusal, size,
             "this %s (FRR %s) lacks the patches that the module needs (%s), so install the "
             "FRR that was built with them.",
             host->daemon, host->version, missing);
  }
  return used == 0;
}
